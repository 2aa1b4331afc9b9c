// --retries, --timeout, --known, --report and --github, apart from what the table of sequences has.
import { describe, expect, test } from 'vitest';
import { Project, waitFor } from '../support/project.js';
import { readSubunit } from '../support/read-subunit.js';

const FAILS = `() => { throw new Error('boom'); }`;
const FLAKY = `() => { const fs = process.getBuiltinModule('fs');
  if (!fs.existsSync('flaked')) { fs.writeFileSync('flaked', ''); throw new Error('once'); } }`;
const OUT = ['--out', 'r.subunit'];
const outcomesOf = async (project) => (await project.subunit('r.subunit')).outcomes;

test.concurrent(
  'the one command for CI, in a workspace whose own script has testwire',
  async () => {
    const project = Project.example('workspace');
    project.write({
      'packages/api/test/more.test.js': `it('flaky', ${FLAKY});`,
      'packages/web/test/pay.test.js': `import { it } from 'vitest'; it('refunds', ${FAILS});`,
      'known-failures.txt':
        '# The sandbox is down. until 2999-03-01\npackages/web.test/pay.test.js.refunds\n',
    });
    const line =
      'run --retries 2 --timeout 20m --known known-failures.txt --report junit.xml --report report.html --github -- npm test';
    const env = { GITHUB_STEP_SUMMARY: project.path('summary.md') };
    const { code, stdout, stderr } = await project.testwire(line.split(' '), { env });
    expect(code, stdout + stderr).toBe(0);
    expect(stdout).toMatch(/PASS +5 passed, 1 (known|expected) failure \(6 tests, 1 flaky/);
    expect(stdout).toMatch(/^::warning .*more\.test\.js/m);
    expect(stderr.match(/^testwire: running .*/gm)).toEqual([
      'testwire: running retry 1 of 2, for 1 failure',
    ]);
    expect(project.read('junit.xml')).toMatch(
      /<testsuites [^>]*tests="6" failures="0"[^]*<flakyFailure/,
    );
    for (const view of [stdout, project.read('summary.md'), project.read('report.html')]) {
      expect(view).toContain('The sandbox is down');
    }
  },
);

describe.concurrent('--retries', () => {
  test('does not call a test flaky that passes only alone', async () => {
    const project = new Project({
      'test/a.js': `let n = 0; it('leaks', () => { n++; }); it('suffers', () => { if (n) throw Error('x'); });`,
    });
    const { code, stderr } = await project.testwire(['mocha', '--retries', '2', ...OUT]);
    expect([code, (await outcomesOf(project))['test/a.js.suffers']]).toEqual([1, 'fail']);
    expect(stderr).toContain('retry 2 of 2');
  });

  test('has a report that fails, with the results so far, until the last pass has ended', async () => {
    const project = new Project({
      'test/a.js': `it('passes', () => {});`,
      'test/b.js': `it('flaky', ${FLAKY});`,
    });
    const script = 'mocha && touch passed && until test -e go; do sleep 0.05; done';
    const { result } = project.start([
      'testwire',
      'run',
      '--retries',
      '1',
      ...OUT,
      '--',
      'sh',
      '-c',
      script,
    ]);
    await waitFor(() => project.has('passed'));
    expect(await outcomesOf(project)).toMatchObject({
      'test/a.js.passes': 'success',
      'run.__error__': 'fail outside-test',
    });
    project.write({ go: '' });
    expect((await result).code).toBe(0);
    expect(await outcomesOf(project)).toEqual({
      'test/a.js.passes': 'success',
      'test/b.js.flaky': 'success flaky',
    });
  });

  test('spends no retry on a step that fails whenever some tests are left out', async () => {
    const project = new Project({
      'test/a.js': `it('leaves a trace', () => require('fs').writeFileSync('trace', ''));`,
      'test/b.js': `it('flaky', ${FLAKY});`,
    });
    const script = 'rm -f trace; mocha && test -e trace';
    const { code, stderr } = await project.testwire([
      'run',
      '--retries',
      '1',
      ...OUT,
      '--',
      'sh',
      '-c',
      script,
    ]);
    expect(stderr).toContain('running the whole suite, since');
    expect([code, await outcomesOf(project)]).toEqual([
      0,
      { 'test/a.js.leaves a trace': 'success', 'test/b.js.flaky': 'success flaky' },
    ]);
  });

  test('keeps to a list, and runs what a bail left of it', async () => {
    const project = new Project({
      'test/a.js': `it('flaky', ${FLAKY}); it('unlisted', ${FAILS});`,
      'test/b.js': `it('broken', ${FAILS});`,
      ids: 'test/a.js.flaky\ntest/b.js.broken',
    });
    await project.testwire(['mocha', '--bail', '--load-list', 'ids', '--retries', '1', ...OUT]);
    expect(await outcomesOf(project)).toEqual({
      'test/a.js.flaky': 'success flaky',
      'test/b.js.broken': 'fail',
    });
  });

  test('heals a failure outside tests in the second of two runs that share ids', async () => {
    // The hook fails once in the first run, and twice in the second.
    const hook = `() => { const fs = require('fs'), { N } = process.env;
      fs.appendFileSync(N, 'x'); if (fs.statSync(N).size <= N) throw Error('down'); }`;
    const project = new Project({
      'test/a.js': `describe('s', () => { before(${hook}); it('t', () => {}); });`,
    });
    const script = 'N=1 mocha; N=2 mocha';
    const { code, stderr } = await project.testwire([
      'run',
      '--retries',
      '2',
      ...OUT,
      '--',
      'sh',
      '-c',
      script,
    ]);
    expect(code, stderr).toBe(0);
  });

  test('runs an adapter whole that cannot select', async () => {
    const project = new Project({
      'own.mjs': `import { startRun } from 'testwire';
        const run = startRun({ framework: 'own', root: process.cwd() });
        for (const [title, body] of [['flaky', ${FLAKY}], ['other', () => {}]]) {
          const test = run.declare({ titles: [title] });
          try { body(); test.finish({ outcome: 'passed' }); }
          catch (error) { test.finish({ outcome: 'failed', errors: [error] }); process.exitCode = 1; }
        }
        run.end();`,
    });
    const { code, stderr } = await project.testwire([
      'run',
      '--retries',
      '1',
      ...OUT,
      '--',
      'node',
      'own.mjs',
    ]);
    expect([code, await outcomesOf(project)], stderr).toEqual([
      0,
      { flaky: 'success flaky', other: 'success' },
    ]);
    expect(stderr.match(/testwire: running/g)).toHaveLength(1);
  });
});

describe.concurrent('--timeout', () => {
  test('names the test that was running, writes every report, and starts no retry', async () => {
    const project = new Project({
      'test/a.js': `it('passes', () => {}); it('spins', () => { Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0); });`,
    });
    const flags = [
      '--timeout',
      '4.02s',
      '--retries',
      '1',
      '--report',
      'r.xml',
      '--report',
      'r.subunit',
    ];
    const { code, stdout, stderr } = await project.testwire(['mocha', ...flags]);
    expect([code, await outcomesOf(project)]).toEqual([
      1,
      {
        'test/a.js.passes': 'success',
        'test/a.js.spins': 'fail interrupted',
        'mocha.__error__': 'fail outside-test',
      },
    ]);
    for (const view of [stdout, project.read('r.xml')]) expect(view).toContain('--timeout 4.02s');
    expect(stderr).not.toContain('retry');
  });

  test("without a unit is Mocha's own", async () => {
    const project = new Project({
      'test/a.js': `it('waits', (done) => { setTimeout(done, 300); });`,
    });
    await project.testwire(['mocha', '--timeout', '20', ...OUT]);
    expect((await outcomesOf(project))['test/a.js.waits']).toBe('fail timeout');
  });
});

describe.concurrent('--known', () => {
  const files = (later) => ({
    'test/a.js': `it('known', ${FAILS}); it('mended', () => {}); it('later', ${later});`,
    known:
      '# Down.\ntest/a.js.known\ntest/a.js.mended\ntest/a.js.gone\n# until 2020-01-01\ntest/a.js.later',
  });

  test('runs what a known failure kept from running, and names the stale entries', async () => {
    const project = new Project(files('() => {}'));
    const { code } = await project.testwire(['mocha', '--bail', '--known', 'known', ...OUT]);
    const { outcomes, byId } = await project.subunit('r.subunit');
    expect([code, Object.values(outcomes)]).toEqual([
      0,
      [expect.stringMatching(/^xfail/), 'success', 'success'],
    ]);
    expect(byId['test/a.js.known']).toMatchObject({
      tags: expect.arrayContaining(['known']),
      text: { reason: 'Down.', traceback: expect.stringContaining('boom') },
    });
    const { stdout } = await project.testwire(['show', 'r.subunit']);
    expect(stdout).toMatch(
      /expired: test\/a.js.later[^]*passed: test\/a.js.mended[^]*gone: test\/a.js.gone/,
    );
  });

  test.for([
    ['budget.js', 'module.exports ='],
    ['budget.mjs', 'export default'],
  ])("does not cover the error of Jest's reporter %s", async ([file, exporting]) => {
    const project = new Project({
      'a.test.js': `it('known', ${FAILS});`,
      [file]: `${exporting} class { getLastError() { return Error('over budget'); } };`,
      'package.json': JSON.stringify({ jest: { reporters: [`./${file}`] } }),
      known: 'a.test.js.known',
    });
    const { code } = await project.testwire(['jest', '--known', 'known', ...OUT]);
    expect([code, (await project.subunit('r.subunit')).failureText]).toEqual([
      1,
      expect.stringMatching(/budget.m?js failed the run[^]*over budget/),
    ]);
  });

  test("does not cover a failure that Mocha's other reporter adds", async () => {
    const project = new Project({
      'test/a.js': `it('known', ${FAILS});`,
      'budget.js': `module.exports = class { done(failures, exit) { exit(failures + 1); } };`,
      known: 'test/a.js.known',
    });
    const flags = ['--known', 'known', ...OUT, '--reporter', './budget.js'];
    const { code } = await project.testwire(['mocha', ...flags]);
    expect([code, (await project.subunit('r.subunit')).failureText]).toEqual([
      1,
      expect.stringContaining('budget.js failed the run'),
    ]);
  });

  test('is left out after a retry that had to run its whole file', async () => {
    const project = new Project({
      'a.test.js': `const { it } = require('node:test'); it('flaky', ${FLAKY}); it('known', ${FAILS});`,
      known: 'a.test.js.known',
    });
    const flags = ['--known', 'known', '--retries', '1', ...OUT];
    const { code, stderr } = await project.testwire([
      'run',
      ...flags,
      '--',
      'sh',
      '-c',
      'node --test && touch linted',
    ]);
    expect([code, project.has('linted')], stderr).toEqual([0, true]);
  });

  describe('in a command that runs one suite twice', () => {
    const X = 'test/a.js.x';
    const twice = async (failsIn, known, script = 'RUN=1 mocha && RUN=2 mocha') => {
      const project = new Project({
        'test/a.js': `it('x', () => { if ('${failsIn}'.includes(process.env.RUN)) throw Error('boom'); });
          it('y', () => {});`,
        known: known.join('\n'),
      });
      const command = ['run', '--known', 'known', ...OUT, '--', 'sh', '-c', script];
      const { code } = await project.testwire(command);
      const { byId } = await project.subunit('r.subunit');
      return [code, byId[X].status, byId[`${X}~run2`]?.status];
    };

    test.for([
      ['1', [X], [0, 'xfail', 'success']],
      ['1 2', [X], [1, 'xfail', 'fail']],
      ['2', [`${X}~run2`], [0, 'success', 'xfail']],
      ['1 2', [X, `${X}~run2`], [0, 'xfail', 'xfail']],
    ])('covers a failure in run %s only under its own id: %j', async ([runs, known, expected]) => {
      expect(await twice(runs, known)).toEqual(expected);
    });

    test('is left out of a run whose arguments change, and not of the next', async () => {
      const changing = 'RUN=1 mocha --slow $$';
      expect((await twice('1', [X], `${changing} && true`))[0]).toBe(0);
      expect((await twice('1 2', [X], `${changing} && RUN=2 mocha --slow $$`))[0]).toBe(1);
    });
  });

  test('lets a framework that it kept from starting run just its own shard', async () => {
    const spec = `require('@playwright/test').test('t', () => {});`;
    const project = new Project({
      'test/a.js': `it('known', ${FAILS});`,
      'a.spec.js': spec,
      'b.spec.js': spec,
      known: 'test/a.js.known',
    });
    await project.testwire([
      'run',
      '--known',
      'known',
      ...OUT,
      '--',
      'sh',
      '-c',
      'mocha && playwright test --shard=1/2',
    ]);
    expect(Object.keys(await outcomesOf(project)).sort()).toEqual([
      'a.spec.js.t',
      'test/a.js.known',
    ]);
  });

  test('says what it cannot know of a report with no account', async () => {
    const project = new Project({ 'r.tap': 'TAP version 13\nnot ok 1 - t\n1..1\n' });
    project.write({ known: (await project.testwire(['ls', 'r.tap'])).stdout });
    const { code, stdout } = await project.testwire(['show', '--known', 'known', 'r.tap']);
    expect([code, stdout]).toEqual([
      0,
      expect.stringContaining('may have kept something from running'),
    ]);
  });

  test('covers nothing whose entry has expired', async () => {
    const project = new Project(files(FAILS));
    const { code } = await project.testwire(['mocha', '--bail', '--known', 'known', ...OUT]);
    expect([code, (await outcomesOf(project))['test/a.js.later']]).toEqual([1, 'fail']);
  });

  test.for([
    [['mocha', ...OUT], 0],
    [['run', ...OUT, '--', 'npx', 'mocha'], 0],
    [['mocha', '--bail', ...OUT], 1],
    [['run', ...OUT, '--', 'sh', '-c', 'mocha && false'], 1],
  ])('in a reading command, after %j, exits with %i', async ([args, status]) => {
    const project = new Project(files('() => {}'));
    await project.testwire(args);
    const { code, stdout } = await project.testwire(['show', '--known', 'known', 'r.subunit']);
    expect([code, stdout.includes('Give --known to the run')]).toEqual([status, status === 1]);
  });
});

test.concurrent.for([
  [['--retries', '-1'], '--retries takes a whole number'],
  [['--timeout', '20'], '--timeout takes a time with its unit'],
  [['--split', '3/2'], '--split takes a part'],
  [['--report', 'r.pdf'], '--report takes a file that ends in'],
  [['--known', 'known'], '--known: line 2 of known names "a.js.__error__"'],
])('%j fails every report, and says why', async ([flags, words]) => {
  const project = new Project({ 'r.subunit': 'old', known: 'a\na.js.__error__' });
  const { code, stderr } = await project.testwire([
    'run',
    ...flags,
    '--report',
    'r.subunit',
    '--',
    'true',
  ]);
  expect([code, stderr]).toEqual([2, expect.stringContaining(words)]);
  expect((await project.subunit('r.subunit')).failureText).toContain(words);
});

test.concurrent(
  'a failure down a pipe says why the status is 0, unless a format was asked for',
  async () => {
    const project = new Project({ 'test/a.js': `it('t', ${FAILS});` });
    const [unasked, asked] = [
      await project.testwire(['mocha']),
      await project.testwire(['mocha', '--format', 'subunit']),
    ];
    expect([unasked.code, unasked.stderr]).toEqual([
      0,
      expect.stringMatching(/status is 0.*--exit-code/),
    ]);
    expect([asked.code, asked.stderr.includes('--exit-code')]).toEqual([0, false]);
    expect((await readSubunit(unasked.bytes)).outcomes).toEqual({ 'test/a.js.t': 'fail' });
  },
);

test.concurrent(
  'a report that cannot be written keeps neither the tests nor the other reports from running',
  async () => {
    const project = new Project({ 'test/a.js': `it('t', () => {});`, file: '' });
    const { code } = await project.testwire([
      'mocha',
      '--report',
      'file/r.xml',
      '--report',
      'r.subunit',
    ]);
    expect([code, await outcomesOf(project)]).toEqual([2, { 'test/a.js.t': 'success' }]);
  },
);

test.concurrent(
  'an old success does not replace a failure by being merged with newer results',
  async () => {
    const project = new Project({ 'a.js': `it('t', () => {});`, 'b.js': `it('t', () => {});` });
    await project.testwire(['mocha', 'a.js', '--out', 'old.subunit']);
    project.write({ 'a.js': `it('t', ${FAILS});` });
    await project.testwire(['mocha', 'a.js', '--out', 'failed.subunit']);
    await project.testwire(['mocha', 'b.js', '--out', 'new.subunit']);
    await project.testwire(['convert', 'old.subunit', 'new.subunit', '--out', 'merged.subunit']);
    const { stdout } = await project.testwire([
      'show',
      '--latest',
      'failed.subunit',
      'merged.subunit',
    ]);
    expect(stdout).toMatch(/FAIL +1 failed, 1 passed/);
  },
);
