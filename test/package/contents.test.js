// What the package holds, from a tarball and from a git URL.
import fs from 'node:fs';
import path from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { CHECKOUT, newFolder, npmInstall, run, TARBALL } from './outside.js';
import { ENTRY_POINTS } from './projects.js';

/** Installs it alone, and returns the sizes of its files by their paths. */
async function install(source) {
  const root = newFolder();
  await npmInstall(root, source);
  const modules = path.join(root, 'node_modules');
  const folder = path.join(modules, 'testwire');
  const sizes = fs
    .readdirSync(folder, { recursive: true })
    .map((file) => [file, fs.statSync(path.join(folder, file))])
    .flatMap(([file, stats]) => (stats.isFile() ? [[file, stats.size]] : []));
  const packages = fs.readdirSync(modules).filter((name) => !name.startsWith('.'));
  return { root, folder, packages, sizes: Object.fromEntries(sizes) };
}

/** A repository of the working tree as it stands, which may not be committed yet. */
async function copyAsRepository() {
  const repository = newFolder({});
  const listed = await run(CHECKOUT, 'git', 'ls-files', '-coz', '--exclude-standard');
  for (const file of listed.split('\0').filter(Boolean)) {
    const source = path.join(CHECKOUT, file);
    if (fs.existsSync(source)) fs.cpSync(source, path.join(repository, file));
  }
  const identity = ['-c', 'user.name=test', '-c', 'user.email=test@example.invalid'];
  await run(repository, 'git', 'init');
  await run(repository, 'git', 'add', '.');
  await run(repository, 'git', ...identity, '-c', 'commit.gpgsign=false', 'commit', '-m', 'Copy');
  return repository;
}

let installed;
const textOf = (file) => fs.readFileSync(path.join(installed.folder, file), 'utf8');
beforeAll(async () => {
  installed = await install(TARBALL);
});

test('it brings no other package, and takes under 1.5 MiB', () => {
  const files = Object.keys(installed.sizes);
  expect(installed.packages).toEqual(['testwire']);
  expect(files.filter((file) => /node_modules|\.(png|subunit)$/.test(file))).toEqual([]);
  expect(Object.values(installed.sizes).reduce((a, b) => a + b)).toBeLessThan(1.5 * 2 ** 20);
});

test('its code is laid out to be read, in files with names', () => {
  const scripts = Object.keys(installed.sizes).filter((file) => /^dist\/.*\.[cm]?js$/.test(file));
  expect(scripts).toContain('dist/core.js');
  expect(scripts.filter((file) => !/^dist\/[a-z][a-z\d-]*\.[cm]?js$/.test(file))).toEqual([]);
  const isDense = (file) => installed.sizes[file] / textOf(file).trimEnd().split('\n').length > 80;
  expect(scripts.filter(isDense)).toEqual([]);
});

test('no reporter loads a library that is built in', () => {
  const loadedBy = (name) => {
    const files = new Set([`${name}.js`]);
    for (const file of files) {
      const imports = textOf(`dist/${file}`).match(/(?<=(?:from |import |import\()"\.\/)[^"]+/g);
      for (const imported of imports ?? []) files.add(imported);
    }
    return [...files].filter((file) => /^(sax|commander)\.js$/.test(file));
  };
  expect(loadedBy('reports')).toEqual(['sax.js']);
  const reporters = ['vitest', 'jest', 'mocha', 'karma', 'playwright', 'node', 'index'];
  expect(reporters.flatMap(loadedBy)).toEqual([]);
});

test('the libraries that are built in keep their licences', () => {
  expect(textOf('dist/commander.js')).toContain('The MIT License');
  expect(textOf('dist/sax.js')).toContain('Blue Oak Model License');
});

test('the links of its README and manual lead to files that it holds', () => {
  const pages = Object.keys(installed.sizes).filter((file) => file.endsWith('.md'));
  const links = pages.flatMap((page) => {
    const text = textOf(page);
    // Images are not shipped, and a page reads well without them.
    const prose = text.replace(/^```[^]*?^```|!\[[^\]]*\]\([^)]*\)/gm, '');
    const targets = prose.match(/(?<=\]\()(?!https?:)[^)#\s]+/g) ?? [];
    return targets.map((target) => ({ page, target: path.join(path.dirname(page), target) }));
  });
  expect(links).toContainEqual({ page: 'README.md', target: 'docs/promises.md' });
  expect(links.filter((x) => !fs.existsSync(path.join(installed.folder, x.target)))).toEqual([]);
});

test.concurrent('a git URL gives the same files as the tarball', async () => {
  const { root, packages, sizes } = await install(`git+file://${await copyAsRepository()}`);
  expect([packages, sizes]).toEqual([['testwire'], installed.sizes]);
  expect(await run(root, 'testwire', '--version')).toMatch(/^\d+\.\d+\.\d+\n$/);
});

test.concurrent('it passes publint', async () => {
  expect(await run(CHECKOUT, 'publint', 'run', TARBALL, '--strict')).toContain('All good');
});

// The tool does not know that these versions of Node can `require` an ES module.
test.concurrent('it passes arethetypeswrong', async () => {
  const report = await run(CHECKOUT, 'attw', TARBALL, '--profile', 'esm-only');
  for (const name of ENTRY_POINTS) expect(report).toContain(`"${name}"`);
});
