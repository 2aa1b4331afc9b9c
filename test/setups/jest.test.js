// Common set-ups and slow cases, for `npm run test:versions`.
import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { EXHAUSTIVE } from '../support/depth.js';
import { drive, jestProject, lanesOf, runPlain, wrap } from '../support/jest-project.js';
import { killGroup, versionOf, waitFor } from '../support/project.js';
import { readSubunit } from '../support/read-subunit.js';

const OUTSIDE = 'fail outside-test';
const OTHER = { 'b.test.js': `it('other', () => {});` };
// Without timings from an earlier run, Jest does not decide to run quick files in band.
const WORKERS = { maxWorkers: 2, cache: false };

// It has neither --randomize nor worker threads, and tells a reporter of no start.
const isJest28 = versionOf('jest').major === 28;

const twoTests = (check) => `it('one', () => { ${check} }); it('two', () => { throw 2; });`;

const setups = {
  TypeScript: {
    file: 'a.test.ts',
    source: twoTests('const n: number = 1; expect(n).toBe(1);'),
    config: { transform: { '\\.ts$': ['babel-jest', { presets: ['@babel/preset-typescript'] }] } },
  },
  jsdom: {
    source: twoTests(`expect(document.createElement('p').tagName).toBe('P');`),
    config: { testEnvironment: 'jsdom' },
  },
  'ES modules': {
    source: `import { it } from '@jest/globals'; await 0;
      ${twoTests(`expect(import.meta.url).toMatch('file:');`)}`,
    files: { 'package.json': '{ "type": "module" }' },
    env: { NODE_OPTIONS: '--experimental-vm-modules' },
  },
  'global setup, setup files and fake timers': {
    source: twoTests(`expect([process.env.UP, early, late, Date.now()]).toEqual(['1', 2, 3, 4]);`),
    files: {
      'up.js': `module.exports = () => { process.env.UP = 1; };`,
      'early.js': `if (!process.env.UP) throw new Error('no global setup'); global.early = 2;`,
      'late.js': 'global.late = 3;',
    },
    config: {
      globalSetup: './up.js',
      setupFiles: ['./early.js'],
      setupFilesAfterEnv: ['./late.js'],
      fakeTimers: { enableGlobally: true, now: 4, doNotFake: ['performance'] },
    },
  },
  'a custom environment, runner, test runner and sequencer': {
    source: twoTests(`expect([marks, process.env.MARKS]).toEqual([['env', 'test runner'], 'sr']);`),
    files: {
      'env.js': `module.exports = class extends require('jest-environment-node').TestEnvironment {
        async setup() { await super.setup(); this.global.marks = ['env']; }
      };`,
      'test-runner.js': `module.exports = (...args) => {
        args[2].global.marks.push('test runner');
        const circus = require('jest-circus/runner');
        return (circus.default ?? circus)(...args);
      };`,
      'sequencer.js': `module.exports = class extends require('@jest/test-sequencer').default {
        sort(tests) { process.env.MARKS = 's'; return super.sort(tests); }
      };`,
      'runner.js': `module.exports = class extends require('jest-runner').default {
        runTests(...args) { process.env.MARKS += 'r'; return super.runTests(...args); }
      };`,
    },
    config: {
      testEnvironment: './env.js',
      testRunner: '<rootDir>/test-runner.js',
      testSequencer: './sequencer.js',
      runner: './runner.js',
    },
  },
};

test.concurrent.for(Object.entries(setups))(
  'runs, lists and selects with %s',
  async ([, setup]) => {
    const { file = 'a.test.js', source, files, config, env } = setup;
    const project = jestProject({ [file]: source, ...files }, config);
    const [one, two] = [`${file}.one`, `${file}.two`];

    const plain = await runPlain(project, [], { env });
    expect(plain.report.outcomes, plain.report.failureText).toEqual({
      [one]: 'success',
      [two]: 'fail',
    });
    const listing = await drive(project, ['--list'], undefined, { env });
    expect(listing.report.listed, listing.stderr).toEqual([one, two]);
    expect(listing.code, listing.stderr).toBe(0);
    const { report } = await drive(project, [], [one], { env });
    expect(report.outcomes, report.failureText).toEqual({ [one]: 'success' });
  },
);

// On Node 24, Jest by itself finds a leak in any file with a failure.
test.concurrent('--detectLeaks finds nothing of ours', async () => {
  const source = `it('one', () => { console.log('hello'); }); it('two', () => {});`;
  const project = jestProject({ 'a.test.js': source }, { detectLeaks: true });
  const one = { 'a.test.js.one': 'success' };
  expect((await runPlain(project)).report.outcomes).toEqual({ ...one, 'a.test.js.two': 'success' });
  expect((await drive(project, [], Object.keys(one))).report.outcomes).toEqual(one);
});

test.concurrent('a program that runs Jest twice and fails names the first failure', async () => {
  const project = jestProject({
    'a.test.js': `it('fails', () => { throw new Error('the first run'); });`,
    ...OTHER,
    'twice.js': `(async () => {
      for (const file of ['a.test', 'b.test']) {
        const { results } = await require('jest').runCLI({ _: [file] }, [process.cwd()]);
        if (!results.success) process.exitCode = 1;
      }
    })();`,
  });
  expect((await project.run(['node', 'twice.js'])).code).toBe(1);
  const report = await project.subunit('jest.subunit');
  expect(report.outcomes).toEqual({ 'b.test.js.other': 'success', 'jest.__error__': OUTSIDE });
  expect(report.failureText).toMatch(/a\.test\.js\.fails\s+Error: the first run/);
});

test.concurrent('a Jest that a test starts is no part of the report', async () => {
  const project = jestProject({
    'a.test.js': `
      it('fails', () => { throw new Error('outer'); });
      it('starts Jest', () => { require('child_process').execSync('jest b.test'); });`,
    ...OTHER,
  });
  const outcomes = { 'a.test.js.fails': 'fail', 'a.test.js.starts Jest': 'success' };
  expect((await runPlain(project, ['a.test'])).report.outcomes).toEqual(outcomes);
  expect((await wrap(project, [], undefined, ['jest', 'a.test'])).report.outcomes).toEqual(
    outcomes,
  );
});

test.concurrent('a link to the root changes no id, and a run may have no tests', async () => {
  const project = jestProject(OTHER);
  fs.symlinkSync(project.dir, `${project.dir}-link`);
  const linked = await runPlain(project, ['--rootDir', `${project.dir}-link`]);
  expect(linked.report.outcomes).toEqual({ 'b.test.js.other': 'success' });

  const { code, report } = await runPlain(project, ['--passWithNoTests', 'nothing']);
  expect([code, report.empty, report.outcomes]).toEqual([0, true, {}]);
});

describe.concurrent('with workers', () => {
  test.skipIf(isJest28)('threads take a normalize function', async () => {
    const project = jestProject(
      { 'a.test.js': `it('logs', () => { console.log('hello'); });`, ...OTHER },
      { ...WORKERS, workerThreads: true },
      '{ normalize: (tokens) => tokens.slice(1) }',
    );
    const outcomes = { logs: 'success', other: 'success' };
    expect((await runPlain(project)).report.outcomes).toEqual(outcomes);
    const { report } = await drive(project, [], ['logs', 'other']);
    expect(report.outcomes).toEqual(outcomes);
    expect(report.byId.logs.text.stdout).toBe('hello\n');
  });

  test('the command names real workers, and keeps causes and the times of bodies', async () => {
    const sleep = 'new Promise((resolve) => setTimeout(resolve, 300))';
    const source = `
      it('worker', () => { console.log(process.env.JEST_WORKER_ID); });
      it('cause', () => { throw new Error('outer', { cause: new Error('the ' + 'root') }); });
      it.concurrent.each([1, 2])('waits %i', () => ${sleep});`;
    const files = Object.fromEntries(['a', 'b', 'c', 'd'].map((x) => [`${x}.test.js`, source]));
    const project = jestProject(files, WORKERS);
    await project.testwire(['jest', '--out', 'out.subunit']);
    const report = await project.subunit('out.subunit');

    const named = report.tests.filter(({ id }) => id.endsWith('worker'));
    expect(lanesOf(report)).toEqual(['worker-0', 'worker-1']);
    expect(new Set(named.map(({ lane, text }) => lane + text.stdout)).size).toBe(2);
    expect(report.byId['a.test.js.cause'].text.traceback.match(/the root/g)).toHaveLength(1);
    for (const { start, stop } of report.tests.filter(({ id }) => id.includes('waits'))) {
      expect(stop - start).toBeGreaterThan(250);
    }
  });

  const crashing = (condition) => `
    it('same', () => {});
    it('same', () => { throw new Error('always'); });
    it('crashes', async () => {
      require('fs').appendFileSync('runs', 'x');
      await new Promise((resolve) => setTimeout(resolve, 200));
      if (${condition}) process.exit(1);
    });`;
  const beforeCrash = {
    'a.test.js.same': 'success',
    'a.test.js.same~2': 'fail',
    'b.test.js.other': 'success',
  };

  test.skipIf(isJest28).for([
    [
      'always',
      'true',
      4,
      { 'a.test.js.crashes': 'fail interrupted', 'a.test.js.__error__': OUTSIDE },
    ],
    ['once', `require('fs').statSync('runs').size === 1`, 2, { 'a.test.js.crashes': 'success' }],
  ])('a file that crashes %s counts once', async ([, condition, runs, outcomes]) => {
    const project = jestProject({ 'a.test.js': crashing(condition), ...OTHER }, WORKERS);
    // A pipe is the harder case, since nothing in it can be taken back.
    const { bytes } = await project.run(['jest'], { env: { TESTWIRE_OUTPUT_FILE: '-' } });
    const plain = await readSubunit(bytes);
    expect(plain.outcomes).toEqual({ ...beforeCrash, ...outcomes });
    expect(project.read('runs')).toHaveLength(runs);

    fs.rmSync(project.path('runs'));
    expect((await drive(project)).report.outcomes).toEqual(plain.outcomes);
  });

  test.skipIf(isJest28)('SIGINT is named, and leaves the results so far', async () => {
    const source = `it('first', () => {}); it('hangs', () => new Promise(() => {}));`;
    const project = jestProject({ 'a.test.js': source, ...OTHER }, WORKERS);
    const { child, result } = project.start(['jest']);
    const holds = (text) =>
      project.has('jest.subunit') && project.bytes('jest.subunit').includes(text);
    await waitFor(() => holds('a.test.js.hangs'));
    child.kill('SIGINT');

    expect((await result).signal).toBe('SIGINT');
    const report = await project.subunit('jest.subunit');
    expect(report.outcomes).toMatchObject({
      'a.test.js.first': 'success',
      'a.test.js.hangs': 'fail interrupted',
    });
    expect(report.byId['jest.__error__'].text.traceback).toContain('was ended by SIGINT');
  });
});

test.concurrent('shards add up to a full run, and a selection stays in its shard', async () => {
  const files = Object.fromEntries(
    ['a', 'b', 'c'].map((x) => [`${x}.test.js`, `it('t', () => {});`]),
  );
  const project = jestProject(files, {}, `{ outputFile: 'out/{shard}.subunit' }`);
  const ids = Object.keys(files).map((file) => `${file}.t`);
  for (const shard of ['1/2', '2/2']) await project.run(['jest', '--shard', shard]);

  const both = Buffer.concat([project.bytes('out/1.subunit'), project.bytes('out/2.subunit')]);
  expect(Object.keys((await readSubunit(both)).outcomes).sort()).toEqual(ids);
  const { outcomes } = await project.subunit('out/2.subunit');
  const { report } = await drive(project, ['--shard=2/2'], Object.keys(outcomes));
  expect(report.outcomes).toEqual(outcomes);
});

test.skipIf(isJest28)('--randomize keeps the ids of namesakes, given their locations', async () => {
  const rows = [1, 2, 3, 4, 5].map((n) => `it('same', () => { throw new Error('row ${n}'); });`);
  const project = jestProject({ 'a.test.js': rows.join('\n') }, { testLocationInResults: true });
  const { report } = await runPlain(project, ['--randomize', '--seed=3']);
  const rowOf = (suffix) =>
    /row (\d)/.exec(report.byId[`a.test.js.same${suffix}`].text.traceback)[1];
  expect(['', '~2', '~3', '~4', '~5'].map(rowOf).join('')).toBe('12345');
});

test.concurrent('each run of watch mode replaces the last', async () => {
  const project = jestProject(
    {
      'a.test.js': `it('old', () => { throw new Error('boom'); });`,
      'done.js': `module.exports = (results) => {
      require('fs').writeFileSync('ran-' + results.testResults[0].testResults[0].title, '');
      return results;
    };`,
    },
    { testResultsProcessor: './done.js', watchPathIgnorePatterns: ['\\.cache'] },
  );
  const { child, result } = project.start(['jest', '--watchAll']);
  try {
    await waitFor(() => project.has('ran-old'));
    expect((await project.subunit('jest.subunit')).outcomes).toEqual({ 'a.test.js.old': 'fail' });
    project.write({ 'a.test.js': `it('new', () => {});` });
    await waitFor(() => project.has('ran-new'));
  } finally {
    killGroup(child, 'SIGINT');
    await result;
  }
  expect((await project.subunit('jest.subunit')).outcomes).toEqual({ 'a.test.js.new': 'success' });
});

test.concurrent('--reporters leaves the command the options of the config', async () => {
  const project = jestProject({ 'a.test.js': `it('a b', () => {});` }, {}, '{ slug: true }');
  const { report, stderr } = await drive(project, ['--reporters=default']);
  expect(report.outcomes).toEqual({ 'a.test.js.a_b': 'success' });
  expect(stderr).toContain('1 passed');
});

test.concurrent("Jest's own listing leaves the report alone", async () => {
  const project = jestProject({ 'jest.subunit': 'as it was', ...OTHER });
  const { major, minor } = versionOf('jest');
  const collects = major === 30 && minor >= 5;
  for (const flag of ['--listTests', ...(collects ? ['--collectTests'] : [])]) {
    expect((await project.run(['jest', flag])).stdout).toContain('b.test.js');
  }
  expect(project.read('jest.subunit')).toBe('as it was');
});

test.runIf(EXHAUSTIVE)('selects 50,000 ids out of 51,000', async () => {
  const source = `
    let ran = 0;
    for (let n = 0; n < 2550; n++) it('t' + n, () => { ran++; });
    afterAll(() => { expect(ran).toBe(2500); });`;
  const names = Array.from({ length: 20 }, (_, n) => `f${n}.test.js`);
  const ids = names.flatMap((name) => Array.from({ length: 2500 }, (_, n) => `${name}.t${n + 25}`));
  const project = jestProject(Object.fromEntries(names.map((name) => [name, source])), WORKERS);
  const { report } = await drive(project, [], ids);

  expect(report.failureText).toBe('');
  expect(new Set(Object.keys(report.outcomes))).toEqual(new Set(ids));
});
