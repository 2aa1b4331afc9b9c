// The package as users get it: packed, and installed outside the checkout.
import { execFileSync, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import manifest from '../../package.json';
import { installAside } from '../../scripts/install-aside.js';
import { readSubunit } from '../support/read-subunit.js';
import { FRAMEWORK_PACKAGES, projects } from './projects.js';

const CHECKOUT = path.resolve(import.meta.dirname, '../..');
const ENTRY_POINTS = Object.keys(manifest.exports)
  .filter((name) => name !== './package.json')
  .map((name) => path.posix.join('testwire', name));

// Nothing of the checkout may be found through what `npm run` and Vitest put in the environment.
const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^(VITEST|NODE_PATH|npm_config_local)/.test(name),
  ),
);
env.PATH = env.PATH.split(path.delimiter)
  .filter((folder) => !folder.startsWith(CHECKOUT))
  .join(path.delimiter);

const outside = fs.realpathSync(fs.mkdtempSync(path.join(tmpdir(), 'tw-package-')));
const tarball = path.join(outside, `testwire-${manifest.version}.tgz`);
const repository = path.join(outside, 'repository');

function attempt(cwd, program, ...args) {
  const PATH = `${cwd}/node_modules/.bin${path.delimiter}${env.PATH}`;
  const { status, stdout, stderr } = spawnSync(program, args, { cwd, env: { ...env, PATH } });
  return { status, stdout, said: `${stdout}${stderr}` };
}

function run(...command) {
  const { status, stdout, said } = attempt(...command);
  expect(status, said).toBe(0);
  return String(stdout);
}

function write(folder, files) {
  for (const [file, content] of Object.entries(files)) {
    fs.mkdirSync(path.dirname(path.join(folder, file)), { recursive: true });
    fs.writeFileSync(path.join(folder, file), content);
  }
  return folder;
}

/** A repository of the working tree as it stands, which may not be committed yet. */
function copyAsRepository() {
  const listed = execFileSync('git', ['ls-files', '-coz', '--exclude-standard'], { cwd: CHECKOUT });
  for (const file of String(listed).split('\0').filter(Boolean)) {
    const source = path.join(CHECKOUT, file);
    if (fs.existsSync(source)) fs.cpSync(source, path.join(repository, file));
  }
  const identity = ['-c', 'user.name=test', '-c', 'user.email=test@example.invalid'];
  run(repository, 'git', 'init');
  run(repository, 'git', 'add', '.');
  run(repository, 'git', ...identity, '-c', 'commit.gpgsign=false', 'commit', '-m', 'Copy');
}

beforeAll(() => {
  run(CHECKOUT, 'npm', 'pack', '--pack-destination', outside);
  copyAsRepository();
});
afterAll(() => fs.rmSync(outside, { recursive: true, force: true }));

describe('the tarball', () => {
  test('passes publint', () => {
    expect(run(CHECKOUT, 'publint', 'run', tarball, '--strict')).toContain('All good');
  });

  // The tool does not know that these versions of Node can `require` an ES module.
  test('passes arethetypeswrong', () => {
    const report = run(CHECKOUT, 'attw', tarball, '--profile', 'esm-only');
    for (const name of ENTRY_POINTS) expect(report).toContain(`"${name}"`);
  });
});

const pnpm = () => path.join(installAside('pnpm', { pnpm: '10' }), '.bin/pnpm');
const npmInstall = (...specs) => ['npm', 'install', '-D', '--no-audit', '--no-fund', ...specs];

describe.each([
  { name: 'npm from the tarball', install: npmInstall, source: tarball },
  { name: 'npm from a git URL', install: npmInstall, source: `git+file://${repository}` },
  { name: 'pnpm', install: (...specs) => [pnpm(), 'add', '-D', ...specs], source: tarball },
])('installed by $name', ({ name, install, source }) => {
  const root = path.join(outside, name.replaceAll(' ', '-'));
  const modules = path.join(root, 'node_modules');
  let alone;

  beforeAll(() => {
    write(root, { 'package.json': '{ "private": true }' });
    run(root, ...install(source));
    const files = fs.readdirSync(modules, { recursive: true, withFileTypes: true });
    const sizeOf = (file) => fs.statSync(path.join(file.parentPath, file.name)).size;
    alone = {
      packages: files
        .filter((x) => x.name === 'package.json')
        .map((x) => path.basename(x.parentPath)),
      bytes: files.filter((x) => x.isFile()).reduce((sum, file) => sum + sizeOf(file), 0),
    };
    run(root, ...install(...FRAMEWORK_PACKAGES));
  });

  test('brings no other package, and takes under 600 KiB', () => {
    expect(alone.packages).toEqual(['testwire']);
    expect(alone.bytes).toBeLessThan(600 * 1024);
  });

  test('has entry points that load by import and by require, with types', () => {
    const imports = ENTRY_POINTS.map((name, n) => `import * as m${n} from '${name}'; m${n};`);
    const typed = `${imports.join('\n')}
      import type { Options } from 'testwire';
      // @ts-expect-error It would be no error if the types were missing.
      export const options: Options = { slug: 'yes' };`;
    write(root, {
      'all.mjs': imports.join('\n'),
      'all.cjs': ENTRY_POINTS.map((name) => `require('${name}');`).join('\n'),
      'typed.mts': typed,
      'typed.cts': typed,
    });
    expect(attempt(root, 'node', 'all.mjs')).toMatchObject({ status: 0, said: '' });
    expect(attempt(root, 'node', 'all.cjs')).toMatchObject({ status: 0, said: '' });
    const flags = '--noEmit --strict --skipLibCheck --module nodenext --types node'.split(' ');
    run(root, 'tsc', ...flags, 'typed.mts', 'typed.cts');
  });

  describe.each(['commonjs', 'module'])('in a project of type %s', (type) => {
    test.for(Object.entries(projects(type)))('%s reports and selects', async ([name, project]) => {
      const folder = write(path.join(root, type, name), {
        'package.json': JSON.stringify({ type }),
        ...project.files,
      });
      const bin = (program) => path.join(modules, '.bin', program);
      const id = (title) => (name === 'karma' ? title : `a.test.js.${title}`);

      const { status, said } = attempt(folder, bin(name), ...project.args);
      expect(status, said).toBe(1);
      const report = await readSubunit(fs.readFileSync(path.join(folder, `${name}.subunit`)));
      expect(report.outcomes, said).toEqual({ [id('passes')]: 'success', [id('fails')]: 'fail' });

      write(folder, { ids: id('passes') });
      const selection = attempt(folder, bin('testwire'), name, '--load-list', 'ids');
      const { outcomes } = await readSubunit(selection.stdout);
      expect(outcomes, selection.said).toEqual({ [id('passes')]: 'success' });
    });
  });
});

test('linked from a folder with its own Mocha, it still reports a load error', async () => {
  const root = write(path.join(outside, 'linked'), {
    'package.json': '{ "private": true }',
    'test/a.js': `throw new Error('boom');`,
  });
  run(root, ...npmInstall('mocha@11'));
  fs.symlinkSync(CHECKOUT, path.join(root, 'node_modules/testwire'));
  attempt(root, 'mocha', '-R', 'testwire/mocha');
  const { outcomes } = await readSubunit(fs.readFileSync(path.join(root, 'mocha.subunit')));
  expect(outcomes).toEqual({ 'test/a.js.__error__': 'fail outside-test' });
});
