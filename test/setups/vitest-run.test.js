// The plain reporter under `testwire run`, and in programs that start Vitest themselves.
import { describe, expect, test } from 'vitest';
import { readSubunit } from '../support/read-subunit.js';
import { TRACE, traced, VitestProject } from '../support/vitest-project.js';

const VITEST = ['vitest', 'run'];
const FILES = {
  'a.test.js': `${TRACE} trace('load a');
    it.each([1, 2])('row %i', (n) => { trace('row ' + n); expect(n).toMatchSnapshot(); });`,
  'b.test.js': `${TRACE} trace('load b'); it('fails', () => { trace('b'); throw new Error('boom'); });`,
};
const IDS = ['a.test.js.row 1', 'a.test.js.row 2', 'b.test.js.fails'];
const COVERAGE = {
  enabled: true,
  include: ['lib.js'],
  reporter: ['json'],
  thresholds: { lines: 100 },
};
const LIB = { 'lib.js': 'export const unused = () => 1;' };

async function wrapped(project, flags, command = VITEST) {
  project.write({ trace: '' });
  const result = await project.testwire(['run', '--exit-code', ...flags, '--', ...command]);
  const ran = traced(project).filter(Boolean).sort();
  return { ...result, ...(await readSubunit(result.bytes)), ran };
}

function selecting(project, ids, command) {
  project.write({ ids: ids.join('\n') });
  return wrapped(project, ['--load-list=ids'], command);
}

/** A reporter whose `onInit` takes something away from Vitest before ours looks for it. */
const hiding = (
  change,
) => `{ reporters: [new (class extends (await import('testwire/vitest')).default {
  onInit(vitest) { ${change}; return super.onInit(vitest); }
})()] }`;

describe.concurrent('Vitest under testwire run', () => {
  test('lists and selects, without thresholds or snapshots', async () => {
    const project = new VitestProject({ ...FILES, ...LIB }, { coverage: COVERAGE });
    const listing = await wrapped(project, ['--list']);
    expect([listing.code, listing.listed.sort()], listing.stderr).toEqual([0, IDS]);
    expect(listing.ran).toEqual(['load a', 'load b']);

    const none = await selecting(
      project,
      ['gone.test.js.one'],
      ['sh', '-c', 'vitest run && echo next >> trace'],
    );
    expect([none.code, none.outcomes, none.ran], none.stderr).toEqual([0, {}, ['next']]);
    expect(project.has('__snapshots__')).toBe(false);

    const one = await selecting(project, [IDS[1]]);
    expect([one.code, one.outcomes], one.stderr).toEqual([0, { [IDS[1]]: 'success' }]);
    expect(one.ran).toEqual(['load a', 'row 2']);
    expect([project.has('coverage/coverage-final.json'), project.has('vitest.subunit')]).toEqual([
      false,
      false,
    ]);
  });

  test('splits by the whole time of a file, and keeps coverage and other reporters', async () => {
    const slow = `await new Promise((resolve) => setTimeout(resolve, 2000));`;
    const source = (name) => `${TRACE} trace('${name}'); it('passes', () => {});`;
    const project = new VitestProject(
      {
        ...LIB,
        'a.test.js': source('a'),
        'b.test.js': source('b'),
        'c.test.js': slow + source('c'),
      },
      { coverage: COVERAGE, reporters: ['testwire/vitest', ['json', { outputFile: 'own.json' }]] },
    );
    await project.run([...VITEST, '--coverage.enabled=false']);
    const part = (share) => wrapped(project, [`--split=${share}`, '--timings=vitest.subunit']);

    const first = await part('1/2');
    expect([first.code, first.ran], first.stderr).toEqual([0, ['c']]);
    expect(project.has('coverage/coverage-final.json')).toBe(true);
    const empty = await part('4/4');
    expect([empty.code, empty.ran, project.json('own.json').numTotalTests], empty.stderr).toEqual([
      0,
      [],
      0,
    ]);

    const nothing = await wrapped(project, ['--split=2/2'], [...VITEST, 'nothing']);
    expect([nothing.code, nothing.failureText]).toEqual([
      1,
      expect.stringContaining('No test files'),
    ]);
  });

  test('selects within a shard, in a program that would go on to watch', async () => {
    const project = new VitestProject({
      ...FILES,
      'run.mjs': `import { startVitest } from 'vitest/node';
        await startVitest('test', [], { watch: process.argv[2] === 'watch', shard: process.argv[3] });`,
    });
    const shards = [];
    for (const n of [1, 2]) {
      const command = n === 1 ? ['node', 'run.mjs', 'run', '1/2'] : [...VITEST, '--shard=2/2'];
      shards.push(Object.keys((await selecting(project, [IDS[0], IDS[2]], command)).outcomes));
    }
    expect(shards.sort()).toEqual([[IDS[0]], [IDS[2]]]);
    expect(
      (await wrapped(project, ['--list'], ['node', 'run.mjs', 'watch'])).listed.sort(),
    ).toEqual(IDS);
  });

  test('leaves a Vitest that a test starts out of the report', async () => {
    const project = new VitestProject({
      'outer.test.js': `import { spawnSync } from 'node:child_process';
        it('fails first', () => { process.emit('exit', 0); throw new Error('boom'); });
        it('nests', () => { expect(spawnSync('vitest', ['run', 'inner']).status).toBe(0); });`,
      'inner.test.js': `it('passes', () => {});`,
    });
    const outer = { 'outer.test.js.fails first': 'fail', 'outer.test.js.nests': 'success' };
    expect((await wrapped(project, [], [...VITEST, 'outer'])).outcomes).toEqual(outer);
    expect((await project.report(['outer'])).outcomes).toEqual(outer);
  });
});

describe.concurrent('Vitest with a private API gone', () => {
  test('refuses to list without the method that runs files', async () => {
    const project = new VitestProject(FILES, hiding('vitest.runFiles = undefined'));
    const { code, stderr, ran } = await wrapped(project, ['--list', '--no-attach']);
    expect([code, ran]).toEqual([2, []]);
    expect(stderr).toMatch(/Vitest \d\S+ lacks `runFiles`/);
  });

  test('refuses to list if it cannot stop the coverage', async () => {
    const change = `for (let x = vitest; x; x = Object.getPrototypeOf(x)) {
      delete x.disableCoverage; delete x.coverageProvider; }`;
    const project = new VitestProject(FILES, hiding(change));
    const { code, stderr, ran } = await wrapped(project, ['--list', '--no-attach']);
    expect([code, ran]).toEqual([2, []]);
    expect(stderr).toMatch(/Vitest \d\S+ lacks `coverageProvider`/);
  });

  test('runs no test of a selection if its workers cannot reach the reporter', async () => {
    const project = new VitestProject(FILES, {
      setupFiles: ['./hide.js'],
    });
    project.write({
      'hide.js': `const state = __vitest_worker__, { rpc } = state;
        const gone = (file) => file.startsWith('testwire:') ? undefined : rpc.resolveSnapshotPath(file);
        state.rpc = new Proxy({}, { get: (_, key) => (key === 'resolveSnapshotPath' ? gone : rpc[key]) });`,
    });
    const { code, stderr, ran } = await selecting(project, [IDS[0]]);
    expect([code, ran]).toEqual([2, ['load a']]);
    expect(stderr).toContain('rpc.resolveSnapshotPath');
  });

  test('warns once, and reports on, if tests have no task', async () => {
    const project = new VitestProject(
      { 'a.test.js': `for (const x of 'ab') it(x, ({ skip }) => skip()); it('c', () => {});` },
      `{ reporters: [new (class extends (await import('testwire/vitest')).default {
        onTestCaseResult(test) {
          const get = (_, key) => key === 'task' ? undefined : test[key]?.bind?.(test) ?? test[key];
          super.onTestCaseResult(new Proxy({}, { get }));
        }
      })()] }`,
    );
    const { code, stderr, outcomes } = await project.report();
    expect([code, outcomes['a.test.js.c']]).toEqual([0, 'success']);
    expect(stderr.match(/Vitest \d\S+ lacks the `task`/g)).toHaveLength(1);
  });
});

describe.concurrent('a program that starts Vitest', () => {
  test('leaves a report that names the failures of its earlier run', async () => {
    const project = new VitestProject({
      ...FILES,
      'run.mjs': `import { startVitest } from 'vitest/node';
        for (const file of ['b.test', 'a.test']) await startVitest('test', [file], { run: true });`,
    });
    expect((await project.run(['node', 'run.mjs'])).code).toBe(1);
    const { outcomes, failureText } = await project.subunit('vitest.subunit');
    expect(outcomes).toMatchObject({
      [IDS[0]]: 'success',
      'vitest.__error__': 'fail outside-test',
    });
    expect(failureText).toMatch(/b\.test\.js\.fails[^]*boom/);
  });

  test('is reported, but cannot select, if it never starts the reporters', async () => {
    const project = new VitestProject({
      ...FILES,
      'run.mjs': `import { createVitest } from 'vitest/node';
        const vitest = await createVitest('test', { watch: false });
        await vitest.runTestSpecifications(await vitest.globTestSpecifications(['b.test']));
        await vitest.close();`,
    });
    const command = ['node', 'run.mjs'];
    expect((await wrapped(project, [], command)).outcomes).toEqual({ [IDS[2]]: 'fail' });
    const { code, ran, stderr } = await wrapped(project, ['--list'], command);
    expect([code, ran, stderr]).toEqual([2, [], expect.stringContaining('"testwire vitest"')]);
  });

  test("keeps a subclass's own work and options under testwire vitest", async () => {
    const project = new VitestProject(
      { 'a.test.js': `it('x y', () => {});` },
      `{ reporters: [new (class extends (await import('testwire/vitest')).default {
        onTestCaseResult(test) { console.error('saw ' + test.name); super.onTestCaseResult(test); }
      })({ slug: true })] }`,
    );
    const { outcomes, stderr } = await project.drive();
    expect([outcomes, stderr]).toEqual([
      { 'a.test.js.x_y': 'success' },
      expect.stringContaining('saw x y'),
    ]);
    expect(project.has('vitest.subunit')).toBe(false);
  });
});
