import { describe, expect, test } from 'vitest';
import profile from '../frameworks/vitest.js';
import { HANGS } from '../scenarios/early-ends.js';
import { isAlive, killGroup, Project, versionOf, waitFor } from '../support/project.js';
import {
  BEFORE_3_2,
  BEFORE_4_1,
  IMPORT_RUNNER,
  TRACE,
  traced,
  VitestProject,
} from '../support/vitest-project.js';

const OUTSIDE = 'fail outside-test';
const { major } = versionOf('vitest');

describe.concurrent('the Vitest reporter', () => {
  test('runs the example', async () => {
    const project = Project.example('vitest');
    const { code, stderr } = await project.run(['vitest', 'run', '--maxWorkers=1']);
    const { tests, outcomes } = await project.subunit('vitest.subunit');
    expect([code, tests.length], stderr).toEqual([0, 8]);
    expect(outcomes).toMatchObject({
      'src/basket.test.ts.shipping.for 4999 cents costs 490': 'success',
      'src/basket.test.ts.subtotal.applies a voucher': 'skip todo',
    });
  });

  test.skipIf(BEFORE_3_2)('carries over annotations, tags, output, diffs and reasons', async () => {
    const source = `
      console.log('while ' + 'loading');
      it('annotates', async ({ annotate }) => {
        await annotate('slow today', 'warning');
        await annotate('query', { body: 'select 1', contentType: 'text/plain' });
        await annotate('word', { body: 'test' });
        await annotate('json', { body: new TextEncoder().encode('{}'), contentType: 'application/json' });
        await annotate('pixel', { body: new Uint8Array([137, 0, 1]), contentType: 'image/png' });
        await annotate('log', { path: 'server.txt' });
      });
      it('is tagged', ${major < 4 ? '{}' : `{ tags: ['db'] }`}, () => {});
      it('prints', () => { console.log('out'); console.error('err'); });
      it('differs', () => { expect({ a: 1 }).toEqual({ a: 2 }); });
      it('throws an object', () => { throw { status: 418 }; });
      it('gives a reason', ({ skip }) => { skip('no database'); });
      it('gives none', ({ skip }) => { skip(); });
      describe.skip('off', () => { it('one', () => {}); });
      describe('blocked', () => {
        beforeAll(() => new Promise(() => {}), 10);
        it('one', () => {});
        it.todo('later');
      });
      describe.concurrent('at once', () => {
        for (const name of ['x', 'y']) it(name, async () => {
          await new Promise((resolve) => setTimeout(resolve, 20));
          console.log('from ' + name);
        });
      });`;
    const reporters = [['testwire/vitest', { attachments: 'embed' }]];
    const project = new VitestProject(
      { 'a.test.js': source, 'server.txt': 'listening' },
      { reporters, tags: [{ name: 'db' }] },
    );
    const { byId, outcomes, stderr } = await project.report();
    const of = (title) => byId[`a.test.js.${title}`];

    expect(of('annotates').text).toEqual({
      annotations: expect.stringMatching(/^warning: slow today\nnotice: query\n/),
      query: 'select 1',
      word: 'test',
      json: '{}',
      log: 'listening',
    });
    expect([...of('annotates').files.pixel]).toEqual([137, 0, 1]);
    expect(of('is tagged').tags).toEqual(BEFORE_4_1 ? ['worker-0'] : ['db', 'worker-0']);
    expect(of('prints').text).toEqual({ stdout: 'out\n', stderr: 'err\n' });
    expect(of('differs').text.traceback).toMatch(/- +"a": 2,\n\+ +"a": 1,[^]*a\.test\.js:13/);
    expect(of('throws an object').text.traceback).toContain('418');
    expect(of('gives a reason').text).toEqual({ reason: 'no database' });
    expect(of('blocked.one').text.reason).toContain('Hook timed out in 10ms');
    expect(of('blocked.__error__').text.traceback).not.toContain('STACK_TRACE_ERROR');
    expect(outcomes).toMatchObject({
      'a.test.js.gives none': 'skip',
      'a.test.js.off.one': 'skip',
      'a.test.js.blocked.one': 'skip not-run',
      'a.test.js.blocked.later': 'skip todo',
    });
    // No test gets another's output, and with no other reporter the terminal gets the rest.
    expect([of('at once.x').text, of('at once.y').text]).toEqual([{}, {}]);
    expect(stderr).toMatch(/while loading[^]*from x/);
  });

  test('numbers shuffled repeats by the source, and sorts out retries and repeats', async () => {
    const source = `
      for (let n = 1; n <= 6; n++) it('same', () => { console.log(n); });
      let tries = 0;
      it('soft', { retry: 2 }, () => {
        if (++tries < 3) for (const part of 'ab') expect.soft(part + tries).toBe('');
      });
      let repeats = 0;
      it('repeated', { repeats: 2 }, () => { if (++repeats === 2) throw new Error('second'); });
      it.fails('fails twice', { retry: 1 }, () => { throw new Error('as declared'); });`;
    const project = new VitestProject({ 'a.test.js': source });
    const { byId, outcomes } = await project.report(['--sequence.shuffle', '--sequence.seed=1']);

    const printed = ['', '~2', '~3', '~4', '~5', '~6'].map((x) => byId[`a.test.js.same${x}`]);
    expect(printed.map(({ text }) => text.stdout).join('')).toBe('1\n2\n3\n4\n5\n6\n');
    expect(outcomes).toMatchObject({
      'a.test.js.soft': 'success flaky',
      'a.test.js.repeated': 'fail',
      'a.test.js.fails twice': 'xfail',
    });
    expect(byId['a.test.js.soft'].text).toEqual({
      'traceback-attempt-1': expect.stringMatching(/^(?![^]*'a2')[^]*'a1'[^]*'b1'/),
      'traceback-attempt-2': expect.stringMatching(/^(?![^]*'b1')[^]*'a2'[^]*'b2'/),
    });
  });

  test('counts what a filter leaves out as skipped, and fails a forbidden .only', async () => {
    const project = new VitestProject({
      'a.test.js': `it('same', () => {}); it.only('same', () => {});`,
      'b.test.js': `it('same', () => {}); it('other', () => {});`,
      'empty.test.js': '',
    });
    const { outcomes, failureText } = await project.report(['-t', 'same', '--no-isolate'], {
      env: { CI: 'true' },
    });
    expect(outcomes).toEqual({
      'a.test.js.same': 'skip',
      'a.test.js.same~2': 'fail',
      'b.test.js.same': 'success',
      'b.test.js.other': 'skip',
      'empty.test.js.__error__': OUTSIDE,
    });
    expect(failureText).toContain('.only');
  });

  test('keeps its file through a listing, but not when Vitest gives up at once', async () => {
    const project = new VitestProject({ 'a.test.js': `throw 1;`, 'vitest.subunit': 'last run' });
    await project.run(['vitest', 'list']);
    expect(project.read('vitest.subunit')).toBe('last run');

    const { outcomes, code } = await project.report(['--merge-reports=missing']);
    expect([code, outcomes]).toEqual([1, { 'vitest.__error__': OUTSIDE }]);
  });

  test('replaces the report with each run of watch mode', async () => {
    const project = new VitestProject({ 'a.test.js': `it('old', () => { throw new Error(); });` });
    const { child, result } = project.start(['vitest', 'watch']);
    const shows = (outcomes) => async () => {
      if (!project.has('vitest.subunit')) return false;
      // The file may be read while it is being written.
      const report = await project.subunit('vitest.subunit').catch(() => undefined);
      return JSON.stringify(report?.outcomes) === JSON.stringify(outcomes);
    };
    await waitFor(shows({ 'a.test.js.old': 'fail' }));
    project.write({ 'a.test.js': `it('new', () => {});` });
    await waitFor(shows({ 'a.test.js.new': 'success' }));

    killGroup(child, 'SIGINT');
    await result;
    expect(await shows({ 'a.test.js.new': 'success' })()).toBe(true);
  });

  test('fails when a signal ends the worker before Vitest hears of it', async () => {
    const source = `${profile.beforeHanging} it('hangs', ${HANGS}); it('next', () => {});`;
    const project = new VitestProject({ 'a.test.js': source });
    const { child, result } = project.start(['vitest', 'run']);
    await waitFor(() => project.has('ready') && project.read('ready'));
    await waitFor(() => project.bytes('vitest.subunit').includes('a.test.js.hangs'));
    child.kill('SIGSTOP');
    killGroup(child, 'SIGTERM');
    await waitFor(() => !isAlive(Number(project.read('ready'))));
    child.kill('SIGCONT');

    expect((await result).code).not.toBe(0);
    const { outcomes, failureText } = await project.subunit('vitest.subunit');
    expect(outcomes).toEqual({
      'a.test.js.hangs': 'fail interrupted',
      'a.test.js.next': 'skip not-run',
      'vitest.__error__': OUTSIDE,
    });
    expect(failureText).toMatch(/SIGTERM|Worker exited unexpectedly|Channel closed/);
  });
});

describe.concurrent('testwire vitest', () => {
  test("keeps the project's runner, setup and reporters, and runs no needless hook", async () => {
    const files = {
      'runner.js': `${IMPORT_RUNNER} ${TRACE}
        export default class extends TestRunner {
          onBeforeTryTask(test, ...rest) { trace('runner'); return super.onBeforeTryTask(test, ...rest); }
        }`,
      'setup.js': `${TRACE} globalThis.trace = trace; beforeAll(() => { trace('setup'); });`,
      'a.test.js': `it.each([1, 2])('row %i', (n) => { trace('row ' + n); }); describe('empty', () => {});`,
      'b.test.js': `beforeAll(() => { trace('b'); }); afterAll(() => { trace('b'); }); it('b', () => {});`,
    };
    const project = new VitestProject(
      files,
      `{
        runner: './runner.js',
        setupFiles: ['./setup.js'],
        sequence: { hooks: 'parallel' },
        reporters: [
          ['json', { outputFile: 'own.json' }],
          new (await import('testwire/vitest')).default({ normalize: (tokens) => tokens.slice(1) }),
        ],
      }`,
    );
    const { outcomes, stderr } = await project.select(['row 2']);

    expect(outcomes, stderr).toEqual({ 'row 2': 'success' });
    expect(traced(project)).toEqual(['setup', 'runner', 'row 2']);
    expect(project.json('own.json')).toMatchObject({ numPassedTests: 1, numPendingTests: 2 });
    expect(stderr).not.toContain('Test Files');
  });

  test('holds a selection to snapshots and coverage only if it asks for their verdict', async () => {
    const snapshots = [
      '// Vitest Snapshot v1, https://vitest.dev/guide/snapshot.html\n',
      ...['gone', 'one', 'two'].map((x) => `exports[\`${x} 1\`] = \`1\`;\n`),
    ].join('\n');
    const project = new VitestProject(
      {
        'a.test.js': `for (const x of ['one', 'two']) it(x, () => { expect(1).toMatchSnapshot(); });`,
        '__snapshots__/a.test.js.snap': snapshots,
        'lib.js': 'export const unused = () => 1;',
      },
      { coverage: { enabled: true, include: ['lib.js'], thresholds: { lines: 100 } } },
    );
    const env = { CI: 'true' };
    const part = await project.select(['a.test.js.one'], ['--exit-code'], { env });
    expect([part.code, part.outcomes], part.stderr).toEqual([0, { 'a.test.js.one': 'success' }]);
    expect(project.read('__snapshots__/a.test.js.snap')).toBe(snapshots);
    expect(project.has('coverage')).toBe(false);

    const file = await project.select(['a.test.js.__error__'], [], { env });
    expect(file.outcomes['a.test.js.__error__']).toBe(major < 4 ? 'success outside-test' : OUTSIDE);
    const whole = await project.select(['vitest.__error__']);
    expect(whole.failureText).toContain('does not meet global threshold');
  });

  test("passes on Vitest's arguments, and needs no name in the config to resolve", async () => {
    const project = new VitestProject(
      { 'a.test.js': `it('x y', () => {});`, 'b.test.js': `throw 1;` },
      { watch: true, reporters: ['verbose', ['/gone/testwire/dist/vitest.js', { slug: true }]] },
    );
    const { outcomes, stderr } = await project.drive(['--exclude=b.*', '--reporter=tap-flat']);
    expect(outcomes, stderr).toEqual({ 'a.test.js.x_y': 'success' });
    expect(stderr).toMatch(/^TAP version 13(?![^]*Test Files)/);
  });

  test.for([
    ['list', 'Use --list'],
    ['--lod-list=ids.txt', 'the option --lod-list'],
  ])('refuses %s', async ([arg, hint]) => {
    const { code, stderr } = await new VitestProject({}).testwire(['vitest', arg]);
    expect([code, stderr]).toEqual([2, expect.stringContaining(hint)]);
  });
});
