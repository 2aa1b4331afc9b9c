// Karma in jsdom, with each of its three test frameworks.
import { describe, expect, test } from 'vitest';
import { killGroup, Project, waitFor } from '../support/project.js';
import { driveKarma, karmaProject, runKarma } from './karma-project.js';

const OUTSIDE = 'fail outside-test';

test.concurrent('the example passes', async () => {
  const { report, code, said } = await runKarma(Project.example('karma'), '--port', '0');
  expect(code, said).toBe(0);
  expect(report.tests.map((x) => x.status).sort()).toEqual(['skip', ...Array(4).fill('success')]);
  const skipped = report.byId['character counter.counts a flag as one character'];
  expect(skipped.text.reason).toBe('needs Intl.Segmenter');
  expect(skipped.route).toBeNull();
  expect(skipped.tags.sort()).toEqual([
    expect.stringMatching(/^browser-\d+$/),
    'spec-2',
    'widgets',
    'worker-0',
  ]);
});

test.concurrent('Jasmine: repeats are numbered as declared, in a random order', async () => {
  const source = `
    jasmine.getEnv().clearReporters();
    fdescribe('s', () => {
      for (let n = 1; n <= 6; n++) it('same', () => console.log(n));
      it('explains', () => {
        setSpecProperty('owner', 'ui');
        jasmine.debugLog('step one');
        expect('database/users').toBe('x');
        expect(1).toBe(2);
      });
      it('hangs', (done) => {}, 20);
    });
    it('unfocused', () => {});`;
  const client = { jasmine: { random: true, seed: 4321 } };
  const { report } = await runKarma(karmaProject('jasmine', { 'a.test.js': source }, { client }));

  const ids = ['s.same', 's.same~2', 's.same~3', 's.same~4', 's.same~5', 's.same~6'];
  expect(ids.map((id) => report.byId[id].text.stdout).join('')).toBe('1\n2\n3\n4\n5\n6\n');
  expect(report.tests.map((x) => x.id).filter((id) => ids.includes(id))).not.toEqual(ids);
  expect(report.byId['s.hangs'].text.traceback).toMatch(/Timeout[^]*> 11 \| +it\('hangs'/);
  expect(report.outcomes.unfocused).toBe('skip');
  expect(report.byId['s.explains'].text).toEqual({
    properties: '{"owner":"ui"}',
    'debug-log': expect.stringMatching(/^\d+ ms: step one\n$/),
    traceback: expect.stringMatching(
      /^Expected 'database\/users' to be 'x'.\n[^]*> +8 \|[^]*\(a\.test\.js:8:\d+\)\n[^]*Expected 1 to be 2/,
    ),
  });
});

describe('Mocha', () => {
  const source = `
    describe('s', function () {
      before(() => console.log('<before s>'));
      after(() => console.log('<after s>'));
      afterEach(function () {
        if (this.currentTest.state !== 'failed') return;
        __karma__.info({ attachment: { name: 'html', body: '<p>' + this.currentTest.title } });
      });
      it('same', () => console.log('<first>'));
      it('same', () => console.log('<second>'));
      it('skips', function () { this.skip(); });
      let tries = 0;
      it('flaky', function () { this.retries(1); if (++tries === 1) throw new Error('try 1'); });
      it('hangs', function (done) { this.timeout(20); });
      it('differs', () => {
        const errors = [new Error('member', { cause: 'root cause' })];
        throw Object.assign(new AggregateError(errors, 'unequal'), { expected: [1], actual: [2] });
      });
      it('filtered out', () => console.log('<filtered>'));
    });
    describe('t', () => {
      beforeEach(() => { throw new Error('hook boom'); });
      it('one', () => {});
      it.skip('skipped');
      describe('inner', () => { it('two', () => {}); });
    });`;
  const client = { mocha: { timeout: 60_000, grep: '/^(?!.*filtered)/' } };
  const project = () => karmaProject('mocha', { 'a.test.js': source }, { client });

  test.concurrent('reports retries, timeouts, hooks, diffs and attachments', async () => {
    const { report, said } = await runKarma(project());
    expect(report.outcomes, said).toEqual({
      's.same': 'success',
      's.same~2': 'success',
      's.skips': 'skip',
      's.flaky': 'success flaky',
      's.hangs': 'fail timeout',
      's.differs': 'fail',
      't.one': 'skip not-run',
      't.skipped': 'skip',
      't.inner.two': 'skip not-run',
      't.__error__': OUTSIDE,
    });
    expect(report.byId['s.same~2'].text).toEqual({ stdout: "'<second>'\n" });
    expect(report.byId['s.flaky'].text['traceback-attempt-1']).toContain('try 1');
    expect(report.byId['s.hangs'].text.traceback).toMatch(/Timeout[^]*> 14 \| +it\('hangs'/);
    const { html, traceback } = report.byId['s.differs'].text;
    expect(html).toBe('<p>differs');
    expect(traceback).toMatch(/unequal[^]*- +1\n\+ +2[^]*\(a\.test\.js:17[^]*member[^]*root cause/);
    expect(traceback).not.toMatch(/mocha\.js|http:/);
    expect(report.byId['t.inner.two'].text.reason).toBe('"before each" hook for "one" failed');
    expect(report.byId['t.__error__'].text.traceback).toMatch(/"before each"[^]*hook boom/);
  });

  test.concurrent('selects one of two repeats, with only its hooks', async () => {
    const { report, ran, code, stderr } = await driveKarma(project(), [], ['s.same~2']);
    expect(report.outcomes, stderr).toEqual({ 's.same~2': 'success' });
    expect([ran, code]).toEqual([['before s', 'second', 'after s'], 0]);
  });
});

describe('QUnit', () => {
  const source = `
    const logs = (what) => (assert) => { console.log('<' + what + '>'); assert.ok(true); };
    QUnit.module('m', (hooks) => {
      hooks.after(() => console.log('<after m>'));
      QUnit.test('same', logs('first'));
      QUnit.test('same', logs('second'));
      QUnit.module('inner', () => {
        QUnit.test.each('case', [1, 2], (assert, n) => assert.deepEqual({ n }, { n: 1 }));
      });
    });
    QUnit.module('n');
    QUnit.test('last', logs('last'));
    QUnit.skip('skipped');
    QUnit.todo('known', (assert) => assert.ok(false));
    QUnit.todo('fixed', (assert) => assert.ok(true));
    QUnit.test('hangs', (assert) => { assert.timeout(20); assert.async(); });
    QUnit.test('filtered out', logs('filtered'));`;
  const client = { qunit: { filter: '!filtered' } };
  const project = () => karmaProject('qunit', { 'a.test.js': source }, { client });

  test.concurrent('reports todo tests, timeouts and diffs', async () => {
    const { report, said } = await runKarma(project());
    expect(report.outcomes, said).toEqual({
      'm.same': 'success',
      'm.same~2': 'success',
      'm.inner.case [0: 1]': 'success',
      'm.inner.case [1: 2]': 'fail',
      'n.last': 'success',
      'n.skipped': 'skip',
      'n.known': 'xfail',
      'n.fixed': 'fail unexpected-pass',
      'n.hangs': 'fail timeout',
    });
    expect(report.byId['n.hangs'].text.traceback).toMatch(/longer[^]*> 16 \| +QUnit.test\('hangs'/);
    expect(report.byId['m.inner.case [1: 2]'].text.traceback).toMatch(
      /- +"n": 1\n\+ +"n": 2[^]*a\.test\.js:8/,
    );
  });

  test.concurrent('selects one of two repeats, and runs its after hook in time', async () => {
    const { report, ran, code, stderr } = await driveKarma(project(), [], ['m.same~2', 'n.last']);
    expect(report.outcomes, stderr).toEqual({ 'm.same~2': 'success', 'n.last': 'success' });
    expect([ran, code]).toEqual([['second', 'after m', 'last'], 0]);
  });
});

test.concurrent('in watch mode, each run replaces the last', async () => {
  const project = karmaProject(
    'mocha',
    { 'a.test.js': `it('old', () => { throw new Error('boom'); });` },
    { singleRun: false, subunitReporter: { brytonFile: 'bryton.json' } },
  );
  const { child, result } = project.start(['karma', 'start']);
  // The watcher may not be ready for the first change.
  const until = (text, source) =>
    waitFor(async () => {
      if (project.has('bryton.json') && project.read('bryton.json').includes(text)) return true;
      if (source) project.write({ 'a.test.js': source });
      await new Promise((resolve) => setTimeout(resolve, source ? 1500 : 0));
      return false;
    }, text);

  await until('boom');
  expect((await project.subunit('karma.subunit')).outcomes).toEqual({ old: 'fail' });
  await until('"new"', `it('new', () => {});`);
  killGroup(child, 'SIGINT');
  await result;
  expect((await project.subunit('karma.subunit')).outcomes).toEqual({ new: 'success' });
});
