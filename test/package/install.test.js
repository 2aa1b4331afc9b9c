// Each framework finds its reporter, and the reporter its framework, under each package manager.
import fs from 'node:fs';
import path from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { installAside } from '../../scripts/install-aside.js';
import { readSubunit } from '../support/read-subunit.js';
import { attempt, newFolder, npmInstall, run, TARBALL, write } from './outside.js';
import { ENTRY_POINTS, FRAMEWORK_PACKAGES, projects } from './projects.js';

const inBin = (root) => (program) => [path.join(root, 'node_modules/.bin', program)];

// Each installs everything in `root`, and resolves to a function that spells an installed command.
async function npm(root) {
  await npmInstall(root, TARBALL, ...FRAMEWORK_PACKAGES);
  return inBin(root);
}

async function pnpm(root) {
  const program = path.join(await installAside('pnpm', { pnpm: '10' }), '.bin/pnpm');
  await run(root, program, 'add', '-D', TARBALL, ...FRAMEWORK_PACKAGES);
  return inBin(root);
}

async function yarn(root) {
  const program = path.join(await installAside('yarn', { '@yarnpkg/cli-dist': '4' }), '.bin/yarn');
  // Yarn does not read npm's settings.
  const registry = new URL(await run(root, 'npm', 'config', 'get', 'registry'));
  const settings = {
    nodeLinker: 'pnp',
    enableTelemetry: false,
    npmRegistryServer: registry.href,
    unsafeHttpWhitelist: [registry.hostname],
  };
  write(root, { '.yarnrc.yml': JSON.stringify(settings) });
  await run(root, program, 'add', '-D', `testwire@file:${TARBALL}`, ...FRAMEWORK_PACKAGES);
  expect(fs.existsSync(path.join(root, 'node_modules'))).toBe(false);
  return (name) => [program, name];
}

describe.concurrent.each([
  { name: 'npm', install: npm, types: ['commonjs', 'module'] },
  { name: 'pnpm', install: pnpm, types: ['module'] },
  { name: "Yarn Plug'n'Play", install: yarn, types: ['commonjs'] },
])('installed by $name', ({ install, types }) => {
  const root = newFolder();
  let command;
  beforeAll(async () => {
    command = await install(root);
  });

  const imports = ENTRY_POINTS.map((name, n) => `import * as m${n} from '${name}'; m${n};`);

  test('has entry points that load by import and by require', async () => {
    write(root, {
      'all.mjs': imports.join('\n'),
      'all.cjs': ENTRY_POINTS.map((name) => `require('${name}');`).join('\n'),
    });
    const node = install === yarn ? command('node') : ['node'];
    for (const file of ['all.mjs', 'all.cjs']) {
      expect(await attempt(root, ...node, file)).toMatchObject({ status: 0, said: '' });
    }
  });

  test('has types', async () => {
    const typed = `${imports.join('\n')}
      import type { Options } from 'testwire';
      // @ts-expect-error It would be no error if the types were missing.
      export const options: Options = { slug: 'yes' };`;
    write(root, { 'typed.mts': typed, 'typed.cts': typed });
    const flags = '--noEmit --strict --skipLibCheck --module nodenext --types node'.split(' ');
    expect(await run(root, ...command('tsc'), ...flags, 'typed.mts', 'typed.cts')).toBe('');
  });

  describe.each(types)('in a project of type %s', (type) => {
    test.for(Object.entries(projects(type)))('%s reports and selects', async ([name, project]) => {
      const folder = write(path.join(root, type, name), {
        // Yarn would take a folder with a package.json for another project.
        ...(install !== yarn && { 'package.json': JSON.stringify({ type }) }),
        ...project.files,
      });
      const id = (title) => (name === 'karma' ? title : `a.test.js.${title}`);

      const { status, said } = await attempt(folder, ...command(name), ...project.args);
      expect(status, said).toBe(1);
      expect(fs.readdirSync(folder), said).toContain(`${name}.subunit`);
      const report = await readSubunit(fs.readFileSync(path.join(folder, `${name}.subunit`)));
      expect(report.outcomes, said).toEqual({ [id('passes')]: 'success', [id('fails')]: 'fail' });

      write(folder, { ids: id('passes') });
      const selection = await attempt(folder, ...command('testwire'), name, '--load-list', 'ids');
      const { outcomes } = await readSubunit(selection.stdout);
      expect(outcomes, selection.said).toEqual({ [id('passes')]: 'success' });
    });
  });
});
