// `testwire run` around the real Turborepo and Nx, in projects that name no reporter.
import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { MODULES, Project } from '../support/project.js';

const ENV = {
  TURBO_TELEMETRY_DISABLED: '1',
  TURBO_NO_UPDATE_NOTIFIER: '1',
  NX_NO_CLOUD: 'true',
  NX_DAEMON: 'false',
};
const MANUAL = fs.readFileSync(path.join(import.meta.dirname, '../../docs/monorepos.md'), 'utf8');
const recipeFor = (file) => JSON.parse(MANUAL.split(`// ${file}\n`)[1].split('```')[0]);

const TURBO = {
  name: 'Turborepo',
  file: 'turbo.json',
  config: { tasks: { test: {} } },
  // With NODE_OPTIONS in the hash, our preload could keep every task from being replayed.
  hashing: { globalEnv: ['NODE_OPTIONS'], tasks: { test: {} } },
  script: 'turbo run test --continue',
  insisting: 'TURBO_FORCE=true turbo run test --continue --cache local:rw --cache-dir=.turbo/cache',
  task: (name) => `${name}#test`,
};
const NX = {
  name: 'Nx',
  file: 'nx.json',
  config: { targetDefaults: { test: { cache: true } } },
  hashing: {
    targetDefaults: { test: { cache: true, inputs: ['default', { env: 'NODE_OPTIONS' }] } },
  },
  script: 'nx run-many --target test',
  insisting: 'NX_SKIP_NX_CACHE=false nx run-many --target test',
  task: (name) => `${name}:test`,
};
const id = (name, file) => `packages/${name}.test/${file}.js.${file}`;
const IDS = ['api', 'web'].flatMap((name) => [id(name, 'a'), id(name, 'b')]);

class Workspace extends Project {
  /** Each test notes that it ran, and fails while its package has a file such as `broken-a`. */
  constructor({ file, config, script }, files = {}) {
    const manifest = { name: 'root', packageManager: 'npm@11.0.0', workspaces: ['packages/*'] };
    super({
      '.gitignore': '.turbo\n.nx\n.npm\n.config\n.cache\n.local\n*.subunit\nran\nseen\n',
      'package.json': JSON.stringify({ ...manifest, scripts: { test: script } }),
      // Turborepo keeps the variables that say this from its tasks.
      '.npmrc': 'offline=true\nupdate-notifier=false\n',
      'package-lock.json': '{ "lockfileVersion": 3, "packages": {} }',
      [file]: JSON.stringify(config),
    });
    for (const name of ['api', 'web']) {
      const source = (title) => `const fs = require('fs'); it('${title}', () => {
        fs.appendFileSync('../../ran', '${name} ');
        if (process.env.TURBO_RUN_SUMMARY ?? process.env.NX_SKIP_NX_CACHE) fs.writeFileSync('../../seen', '');
        if (fs.existsSync('broken-${title}')) throw new Error('broken');
      });`;
      this.write({
        [`packages/${name}/package.json`]: JSON.stringify({ name, scripts: { test: 'mocha' } }),
        [`packages/${name}/test/a.js`]: source('a'),
        [`packages/${name}/test/b.js`]: source('b'),
      });
    }
    this.write(files);
  }

  async run(command, env) {
    if (!this.has('.git')) await super.run(['git', 'init', '--quiet']);
    this.write({ ran: '' });
    const result = await super.run(command, { env: { ...ENV, ...env } });
    return { ...result, ran: [...new Set(this.read('ran').match(/\w+/g))].sort() };
  }

  plain() {
    return this.run(['npm', 'test']);
  }

  wrapped(flags = [], command = ['npm', 'test'], env = {}) {
    return this.run(['testwire', 'run', '--out', 'out.subunit', ...flags, '--', ...command], env);
  }

  async shown() {
    return (await this.run(['testwire', 'show', 'out.subunit'])).stdout;
  }
}

describe.concurrent.for([TURBO, NX])('each runner: $name', (runner) => {
  test('stores no listing, selection or part, even where a script insists', async () => {
    const project = new Workspace(
      { ...runner, script: runner.insisting },
      { 'packages/api/broken-b': '', ids: id('api', 'a') },
    );
    for (const flags of [['--list'], ['--load-list', 'ids'], ['--split=1/2']]) {
      const { code, stderr } = await project.wrapped(flags);
      expect(code, stderr).not.toBe(2);
    }
    const { code, ran } = await project.run(runner.script.split(' '));
    expect([code, ran]).toEqual([1, ['api', 'web']]);
  });

  test('stores no rerun', async () => {
    const project = new Workspace(runner, { 'packages/api/broken-a': '' });
    expect(await project.wrapped()).toMatchObject({ code: 1 });
    fs.renameSync(project.path('out.subunit'), project.path('first.subunit'));
    fs.renameSync(project.path('packages/api/broken-a'), project.path('packages/api/broken-b'));
    expect(await project.wrapped(['--rerun=first.subunit'])).toMatchObject({
      code: 0,
      ran: ['api'],
    });
    expect(project.has('seen'), 'tests see no variable of ours').toBe(false);
    expect(await project.plain()).toMatchObject({ code: 1, ran: ['api'] });
  });

  test('names what a whole run replays, and replays nothing in a listing', async () => {
    const project = new Workspace({ ...runner, config: runner.hashing });
    expect(await project.wrapped()).toMatchObject({ code: 0, ran: ['api', 'web'] });
    expect(Object.keys((await project.subunit('out.subunit')).outcomes).sort()).toEqual(IDS);

    project.write({ 'packages/api/changed': '' });
    expect(await project.wrapped()).toMatchObject({ code: 0, ran: ['api'] });
    expect(await project.shown()).toContain(runner.task('web'));
    expect(await project.shown()).not.toContain(runner.task('api'));

    expect(await project.wrapped()).toMatchObject({ code: 0, ran: [] });
    expect(await project.shown()).toContain(`${runner.task('api')}, ${runner.task('web')}`);

    expect(await project.wrapped(['--list'])).toMatchObject({ code: 0, ran: [] });
    expect((await project.subunit('out.subunit')).listed.sort()).toEqual(IDS);
    expect(project.has('.turbo/runs')).toBe(false);
  });
});

describe.concurrent.for([TURBO, NX])('$name', (runner) => {
  test("gives one whole report by the manual's recipe, whoever filled the cache", async () => {
    const reporter = path.join(MODULES, 'testwire/dist/mocha.js');
    const configs = ['api', 'web'].map((name) => [
      `packages/${name}/.mocharc.json`,
      JSON.stringify({ reporter, 'reporter-option': [`prefix=${name}`] }),
    ]);
    const config = recipeFor(runner.file);
    const project = new Workspace({ ...runner, config }, Object.fromEntries(configs));
    await project.plain();
    project.write({ 'packages/api/test/c.js': `it('c', () => {});` });
    expect(await project.wrapped()).toMatchObject({ code: 0, ran: ['api'] });

    for (const name of ['api', 'web']) fs.rmSync(project.path(`packages/${name}/mocha.subunit`));
    expect(await project.plain()).toMatchObject({ code: 0, ran: [] });
    await project.run(['sh', '-c', MANUAL.match(/^testwire convert .*/m)[0]]);
    expect(Object.keys((await project.subunit('results.subunit')).outcomes)).toEqual([
      ...['api.test/a.js.a', 'api.test/b.js.b', 'api.test/c.js.c'],
      ...['web.test/a.js.a', 'web.test/b.js.b'],
    ]);
  });

  test('without the preload, names what is replayed and refuses what it cannot prevent', async () => {
    const project = new Workspace(runner);
    await project.plain();
    expect(await project.wrapped(['--no-attach'])).toMatchObject({ code: 0, ran: [] });
    expect(await project.shown()).toContain(runner.task('web'));

    const insists = new Workspace({ ...runner, script: runner.insisting });
    const { code, stderr, ran } = await insists.wrapped(['--no-attach', '--list']);
    expect([code, ran]).toEqual([2, []]);
    expect(stderr).toContain('could store a part of the tests as a passed task');
  });
});

describe.concurrent('Turborepo', () => {
  test('keeps the summaries that the user asks for, and only those', async () => {
    const project = new Workspace(TURBO, { '.turbo/runs/earlier.json': '{}' });
    const count = () => fs.readdirSync(project.path('.turbo/runs')).length;
    await project.wrapped([], ['npm', 'test', '--', '--summarize']);
    expect(count()).toBe(2);
    await project.wrapped([], ['npm', 'test'], { TURBO_RUN_SUMMARY: 'true' });
    expect(count()).toBe(3);
    await project.wrapped([], ['npm', 'test', '--', '--summarize=false']);
    expect(count()).toBe(3);
    expect(await project.shown()).toContain('api#test, web#test');
  });

  test('warns of a cache that stays on out of reach of the preload, and spares the local one', async () => {
    const project = new Workspace(TURBO, {
      'ci.sh': '#!/bin/sh\nenv -u NODE_OPTIONS turbo test --cache=local:rw',
    });
    const { stderr } = await project.wrapped(['--no-attach', '--split=1/2'], ['./ci.sh']);
    expect(stderr).toContain('a remote one may now hold the part');
    expect(await project.plain()).toMatchObject({ ran: ['api', 'web'] });
  });

  test('refuses a listing that the cache answered, out of reach of the preload', async () => {
    const project = new Workspace(TURBO, {
      'ci.sh': '#!/bin/sh\nenv -u NODE_OPTIONS turbo test --cache=local:r --cache-dir=.turbo/cache',
    });
    await project.plain();
    const { code, stderr } = await project.wrapped(['--list'], ['./ci.sh']);
    expect([code, stderr]).toEqual([2, expect.stringContaining('since a cache answered')]);
  });
});
