import { describe, expect, test } from 'vitest';
import { command, OURS, PARALLEL, report, touch } from '../adapters/mocha-support.js';
import { Project } from '../support/project.js';

test('selects 50,000 ids', async () => {
  const ids = Array.from({ length: 50_000 }, (_, n) => `test/a.js.t${n + 1}`);
  const project = new Project({
    'test/a.js': `for (let n = 0; n <= 50000; n++) it('t' + n, () => { if (n === 0) throw new Error(); });`,
    ids: ids.join('\n'),
  });
  await project.testwire(['mocha', '--load-list', 'ids', '--format', 'bryton', '--out', 'out']);
  expect(project.json('out').run_stats).toMatchObject({ total_tests: 50_000, total_pass: 50_000 });
});

test('reports and selects TypeScript files', async () => {
  const project = new Project({
    '.mocharc.json': '{ "import": "tsx", "extension": ["ts"], "reporter": "testwire/mocha" }',
    'test/a.ts': `interface Unused {\n  n: number;\n}\nit('a', () => {});\nit('b', (): void => { throw new Error('boom'); });`,
    ids: 'test/a.ts.a',
  });
  await project.run(['mocha']);
  expect((await project.subunit('mocha.subunit')).failureText).toMatch(/boom[^]*a\.ts:5/);
  await project.testwire(['mocha', '--load-list', 'ids', '--out', 'out']);
  expect((await project.subunit('out')).outcomes).toEqual({ 'test/a.ts.a': 'success' });
});

describe.concurrent('--split', () => {
  const file = (name) =>
    `${touch(name)} it('runs', () => { console.log('worker', process.env.MOCHA_WORKER_ID); });`;
  const files = { 'test/a.js': file('a'), 'test/b.js': file('b') };

  test.for([
    ['testwire mocha', (part) => ['mocha', '--split', part, '--fail-zero'], 'undefined'],
    ['testwire run', (part) => ['run', '--split', part, '--', ...OURS, ...PARALLEL], '0'],
  ])('under %s loads only its own files, and may get none', async ([, args, worker]) => {
    const parts = await Promise.all(['1/3', '2/3', '3/3'].map((x) => command(files, args(x))));
    const loaded = parts.map(({ project }) => ['a', 'b'].filter((name) => project.has(name)));
    expect(loaded).toEqual([['a'], ['b'], []]);
    expect(parts.map(({ outcomes }) => outcomes)).toEqual([
      { 'test/a.js.runs': 'success' },
      { 'test/b.js.runs': 'success' },
      {},
    ]);
    expect(parts[0].stderr).toContain(`worker ${worker}`);
  });

  test.for([
    ['has no tests', { 'test/a.js': '', 'test/b.js': '' }, []],
    ['is all left out by --grep', files, ['--grep', 'nothing']],
  ])('fails with --fail-zero if the suite %s, as does a listing', async ([, suite, args]) => {
    const { failureText } = await command(suite, [
      'mocha',
      '--split',
      '3/3',
      '--fail-zero',
      ...args,
    ]);
    expect(failureText).toContain('No tests found');
    const { code } = await new Project(suite).testwire(['mocha', '--list', '--fail-zero', ...args]);
    expect(code).toBe(2);
  });
});

describe.concurrent('a Mocha that lacks a private API', () => {
  const hiding = (source) => ({
    '.mocharc.json': '{ "require": "./hide.js" }',
    'hide.js': `const Mocha = require('mocha').default ?? require('mocha'); ${source}`,
    'test/a.js': `it('runs', () => { ${touch('ran')} });`,
    'test/b.js': `it('fails', () => { throw new Error('boom'); });`,
  });
  const internal = (name) => `(() => {
    const stem = require('path').join(require.resolve('mocha/package.json'), '../lib/nodejs/${name}');
    const loaded = require(stem + (require('fs').existsSync(stem + '.js') ? '.js' : '.cjs'));
    return typeof loaded === 'function' ? loaded : Object.values(loaded)[0];
  })()`;

  test.for([
    ['Mocha#runGlobalTeardown', 'delete Mocha.prototype.runGlobalTeardown;', []],
    [
      'Runner#_grep',
      `const { grep } = Mocha.Runner.prototype;
      Mocha.Runner.prototype.grep = function (...args) { grep.apply(this, args); delete this._invert; };`,
      [],
    ],
    [
      'ParallelBuffered#events',
      `if (!process.send) Object.defineProperty(${internal('reporters/parallel-buffered')}.prototype, 'events', { set() {} });`,
      PARALLEL,
    ],
  ])('without %s warns once, and reports', async ([what, source, args]) => {
    const { stderr, outcomes } = await report(hiding(source), args);
    expect(stderr.match(new RegExp(`Mocha \\d\\S+ lacks ${what}`, 'g'))).toHaveLength(1);
    expect(outcomes).toEqual({ 'test/a.js.runs': 'success', 'test/b.js.fails': 'fail' });
  });

  test.for([
    ['Test#retriedTest', 'delete Mocha.Test.prototype.retriedTest;', ['mocha', '--list']],
    [
      'Suite#_onlyTests',
      'Mocha.Suite.prototype.titlePath = function () { delete this._onlyTests; return []; };',
      ['run', '--load-list', 'ids', '--', ...OURS],
    ],
  ])('without %s refuses, and runs nothing', async ([what, source, args]) => {
    const project = new Project({ ...hiding(source), ids: 'test/a.js.runs' });
    const { code, stderr } = await project.testwire(args);
    expect([code, stderr]).toEqual([2, expect.stringContaining(`lacks ${what}`)]);
    expect(project.has('ran')).toBe(false);
  });
});

test('fails a run whose process ends during global teardown', async () => {
  const files = {
    'fixtures.js': `exports.mochaGlobalTeardown = () => process.exit(0);`,
    'test/a.js': `it('passes', () => {});`,
  };
  const { failureText } = await report(files, ['--require', './fixtures.js']);
  expect(failureText).toContain('did not finish');
});
