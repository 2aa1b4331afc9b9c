// What the scenario table leaves out. Slower set-ups are in ../setups/jest.test.js.
import { describe, expect, test } from 'vitest';
import {
  drive,
  jestProject,
  lanesOf,
  mark,
  runPlain,
  takeMarks,
  wrap,
} from '../support/jest-project.js';
import { Project, versionOf } from '../support/project.js';

const OUTSIDE = 'fail outside-test';

describe.concurrent('the reporter', () => {
  test('reports the example', async () => {
    const { code, report } = await runPlain(Project.example('jest'));
    expect(report.outcomes).toEqual({
      'src/duration.test.js.parseDuration.reads 45s': 'success',
      'src/duration.test.js.parseDuration.reads 1h30m': 'success',
      'src/duration.test.js.parseDuration.refuses other text': 'success',
      'src/duration.test.js.parseDuration.reads days': 'skip todo',
      'src/duration.test.js.formatDuration.leaves out empty units': 'success',
      'src/duration.test.js.formatDuration.rounds to whole seconds': 'skip',
    });
    expect(report.tests[0].tags).toContain('unit');
    expect(code).toBe(0);
  });

  test('gives each of several namesakes its own attempts, whatever is filtered out', async () => {
    const project = jestProject({
      'a.test.js': `
        jest.retryTimes(2);
        const tries = [0, 0, 0];
        it('left out', () => {});
        it.todo('same');
        it.each([[0, 0], [1, 9], [2, 1]])('same', (n, failures) => {
          if (++tries[n] <= failures) throw new Error('row ' + n + ' try ' + tries[n]);
        });`,
      'b.test.js': `it('same', () => {}); it.only('same', () => { expect([1]).toEqual([2]); });`,
    });
    const { report } = await runPlain(project, ['-t', 'same']);

    expect(report.outcomes).toEqual({
      'a.test.js.left out': 'skip',
      'a.test.js.same': 'skip todo',
      'a.test.js.same~2': 'success',
      'a.test.js.same~3': 'fail',
      'a.test.js.same~4': 'success flaky',
      'b.test.js.same': 'skip',
      'b.test.js.same~2': 'fail',
    });
    expect(report.byId['a.test.js.same~3'].text).toEqual({
      'traceback-attempt-1': expect.stringContaining('row 1 try 1'),
      'traceback-attempt-2': expect.stringContaining('row 1 try 2'),
      traceback: expect.stringContaining('row 1 try 3'),
    });
    expect(report.byId['a.test.js.same~4'].text).toEqual({
      'traceback-attempt-1': expect.stringContaining('row 2 try 1'),
    });
    expect(report.byId['b.test.js.same~2'].text.traceback).toMatch(/- {3}2,\n\+ {3}1,/);
    expect(report.failureText).not.toContain('jest-circus');
  });

  test('places every kind of failure in the source, and times tests and files', async () => {
    const project = jestProject(
      {
        'a.test.js': `it('compares', () => { expect(1).toBe(2); });
          it('hangs', () => new Promise(() => {}), 1);
          it('throws text', () => { throw 'text'; });
          it('has no frame', () => require('fs').promises.readFile('missing'));`,
        'b.test.js': `it.skip('same', () => {}); it('same', () => {});`,
        'c.test.js': `it.skip('skipped', () => {}); it('emits', () => { process.emit('exit', 0); });`,
        'broken.test.js': `\n\nundefinedFunction();`,
      },
      {},
      `{ outputFile: '<rootDir>/jest.subunit' }`,
    );
    const { report } = await runPlain(project);

    const framedLines = (id) => report.byId[id].text.traceback.match(/(?<=^ *> +)\d+(?= \|)/gm);
    const titles = ['compares', 'hangs', 'throws text', 'has no frame'];
    expect(titles.flatMap((x) => framedLines(`a.test.js.${x}`))).toEqual(['1', '2', '3', '4']);
    expect(framedLines('broken.test.js.__error__')).toEqual(['3']);
    expect(report.failureText).not.toContain(project.dir);
    expect(report.outcomes).toMatchObject({
      'b.test.js.same': 'skip',
      'b.test.js.same~2': 'success',
      'c.test.js.skipped': 'skip',
      'c.test.js.emits': 'success',
    });
    const { start, stop } = report.byId['b.test.js.same~2'];
    expect(stop).toBeGreaterThan(start);
    const timings = JSON.stringify(report.tests.map(({ facts }) => facts?.timings));
    for (const name of ['a', 'b', 'c']) expect(timings).toContain(`"${name}.test.js"`);
  });

  test('follows a call of process.exit down to the test', async () => {
    const project = jestProject({
      'deep.js': `exports.down = (n) => (n > 0 ? exports.down(n - 1) : process.exit(1));`,
      'a.test.js': `\nit('quits', () => { require('./deep').down(12); });`,
    });
    const { report } = await runPlain(project);
    expect(report.byId['jest.__error__'].text.traceback).toContain('a.test.js:2:');
  });

  test('lists and selects under "testwire run", behind a network guard', async () => {
    const project = jestProject(
      {
        'a.test.js': `
          beforeAll(() => { ${mark('hook')} });
          it('same', () => { ${mark('first')} });
          it('same', () => { ${mark('second')} });
          it.concurrent('at once', async () => { ${mark('concurrent')} });`,
        'guard.js': `require('net').Socket.prototype.connect = () => { throw new Error('offline'); };`,
      },
      { setupFilesAfterEnv: ['./guard.js'] },
    );
    const ids = ['same', 'same~2', 'at once'].map((title) => `a.test.js.${title}`);
    const listing = await wrap(project, ['--list']);
    expect(listing.report.listed, listing.stderr).toEqual(ids);
    expect([listing.code, takeMarks(project)]).toEqual([0, []]);

    const { report, stderr } = await wrap(project, [], [ids[1]]);
    expect(report.outcomes, stderr).toEqual({ [ids[1]]: 'success' });
    expect(takeMarks(project)).toEqual(['hook', 'second']);
  });

  test('places a type error, of which ts-jest gives no stack', async () => {
    const project = jestProject(
      {
        'a.test.js': `it('passes', () => {\n  const n = 'x';\n});`,
        'types.js': `exports.process = () => {
          throw Object.assign(new Error('\\x1b[96ma.test.js\\x1b[0m:2:9 - error TS2322: No.'), { stack: '' });
        };`,
      },
      { transform: { 'test.js$': './types.js' } },
    );
    const { stdout } = await project.testwire(['jest', '--format', 'junit']);
    expect(stdout).toContain('file="a.test.js" line="2"');
  });

  test('reports a failing global teardown, also when Jest prints to no pipe', async () => {
    const project = jestProject(
      { 'a.test.js': `it('passes', () => {});`, 'down.js': `module.exports = () => { throw 1; };` },
      { globalTeardown: './down.js' },
    );
    const { code, report } = await runPlain(project, [], { stdio: 'ignore' });

    expect(report.outcomes).toEqual({ 'a.test.js.passes': 'success', 'jest.__error__': OUTSIDE });
    expect(report.failureText).toContain('Got error running globalTeardown');
    expect(code).toBe(1);
  });
});

describe.concurrent('the command', () => {
  test("gives tests Jest's command line, and a line to a failure without frames", async () => {
    const project = jestProject({
      'a.test.js': `it('argv', () => { console.log(process.argv.slice(1).join(' ')); });
        it('has no frame', () => require('fs').promises.readFile('missing'));`,
    });
    const temporary = project.path(`${'long'.repeat(40)}/tmp`);
    project.write({ [`${temporary}/file`]: '' });
    const ids = ['a.test.js.argv', 'a.test.js.has no frame'];
    const { report, stderr } = await drive(project, ['--ci'], ids, { env: { TMPDIR: temporary } });

    expect(report.byId[ids[0]].text.stdout, stderr).toMatch(/^\S+jest\.js --ci\n$/);
    expect(stderr).toContain('jest.js --ci');
    expect(report.byId[ids[1]].text.traceback).toMatch(/> 2 \|.*has no frame/);
  });

  test.skipIf(versionOf('jest').major < 29)(
    'keeps ids, output and times apart among shuffled and concurrent tests',
    async () => {
      const project = jestProject({
        'environment.js': `
        module.exports = class extends require('jest-environment-node').TestEnvironment {
          async handleTestEvent({ name, test }) {
            if (name === 'test_start') this.global.heard = test.name;
          }
        };`,
        'a.test.js': `/** @jest-environment ./environment.js */
        const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
        for (let n = 1; n <= 6; n++) it('same', () => { console.log('serial ' + n); });
        it('has its environment', () => { expect(heard).toBe('has its environment'); });
        it.failing('fails as declared', () => { throw new Error('no'); });
        describe('at once', () => {
          it.concurrent.each([1, 2, 3])('same', async (n) => {
            console.log('begin ' + n);
            await sleep(120);
            console.warn('end ' + n);
          });
        });`,
      });
      const { report, stderr } = await drive(project, ['--randomize', '--seed=3', '--watchAll']);

      const repeat = (n) => (n === 1 ? 'same' : `same~${n}`);
      const serial = [1, 2, 3, 4, 5, 6].map((n) => [repeat(n), { stdout: `serial ${n}\n` }]);
      const concurrent = [1, 2, 3].map((n) => [
        `at once.${repeat(n)}`,
        { stdout: `begin ${n}\n`, stderr: `end ${n}\n` },
      ]);
      for (const [id, text] of [...serial, ...concurrent]) {
        expect(report.byId[`a.test.js.${id}`], stderr).toMatchObject({ status: 'success', text });
      }
      const order = serial.map(([id]) => `a.test.js.${id}`);
      expect(report.tests.map(({ id }) => id).filter((id) => order.includes(id))).not.toEqual(
        order,
      );
      expect(report.outcomes).toMatchObject({
        'a.test.js.has its environment': 'success',
        'a.test.js.fails as declared': 'xfail',
      });
      expect(report.tests).toHaveLength(11);
      // Jest still prints each message with the line that it came from.
      expect(stderr).toMatch(/serial 1\s+at .*a\.test\.js:3:/);
    },
  );

  test('selects without regard to coverage thresholds and obsolete snapshots', async () => {
    const snapshots = [
      '// Jest Snapshot v1, https://jestjs.io/docs/snapshot-testing',
      'exports[`one 1`] = `1`;',
      'exports[`gone 1`] = `0`;',
      'exports[`two: hint 1`] = `2`;',
    ].join('\n\n');
    const project = jestProject(
      {
        'a.test.js': `
          it('one', () => { expect(1).toMatchSnapshot(); });
          it('two', () => { expect(2).toMatchSnapshot('hint'); });`,
        '__snapshots__/a.test.js.snap': snapshots,
        '__snapshots__/removed.test.js.snap': snapshots,
        'unused.js': 'exports.unused = () => 1;',
        'counter.js': `module.exports = class {
          onRunComplete(_, { numPassedTests }) { console.log('counted ' + numPassedTests); }
        };`,
      },
      {
        reporters: ['./counter.js'],
        collectCoverage: true,
        collectCoverageFrom: ['unused.js'],
        coverageThreshold: { global: { lines: 100 } },
      },
    );
    const before = project.read('__snapshots__/a.test.js.snap');

    const selection = await drive(project, ['--exit-code'], ['a.test.js.one']);
    expect(selection.report.outcomes, selection.stderr).toEqual({ 'a.test.js.one': 'success' });
    expect(selection).toMatchObject({ code: 0, stderr: expect.stringContaining('counted 1') });

    const listing = await drive(project, ['--list', '--updateSnapshot']);
    expect(listing.report.listed, listing.stderr).toEqual(['a.test.js.one', 'a.test.js.two']);
    expect(listing).toMatchObject({ code: 0, stderr: expect.not.stringContaining('counted') });

    expect(project.read('__snapshots__/a.test.js.snap')).toBe(before);
    expect(project.has('__snapshots__/removed.test.js.snap')).toBe(true);
    expect(project.has('coverage')).toBe(false);
  });

  test.for([
    ['a global setup that fails', { globalSetup: './up.js' }, /setup boom/],
    ['a missing environment', { testEnvironment: 'missing-environment' }, /missing-environment/],
    ['a run without tests', { testMatch: ['**/none'] }, /No tests found/],
  ])('reports %s, which no reporter hears of', async ([, config, cause]) => {
    const project = jestProject(
      {
        'a.test.js': `it('passes', () => {});`,
        'up.js': `module.exports = () => { throw new Error('setup ' + 'boom'); };`,
      },
      config,
    );
    const { report } = await drive(project);
    expect(report.outcomes).toEqual({ 'jest.__error__': OUTSIDE });
    expect(report.failureText).toMatch(cause);
  });

  test("refuses Jest's own listing", async () => {
    const { code, stderr } = await drive(jestProject({}), ['--listTests']);
    expect(stderr).toContain("testwire: Jest's --listTests runs no tests");
    expect(code).toBe(2);
  });
});

test.concurrent(
  'projects that share a file are told apart, on as many lanes as workers',
  async () => {
    const source = `
    jest.retryTimes(1);
    let tries = 0;
    it('flaky', () => { if (++tries === 1) throw new Error('once'); });
    it('knows its project', () => { console.log(PROJECT); expect(PROJECT).toBe('web'); });`;
    const inProject = (name) => ({
      displayName: name,
      transform: {},
      // With the times of an earlier run, Jest would use no workers.
      cache: false,
      globals: { PROJECT: name },
      testMatch: ['<rootDir>/shared.test.js', `<rootDir>/packages/${name}/*.test.js`],
    });
    const project = jestProject(
      {
        'shared.test.js': source,
        'packages/api/a.test.js': `it('own', () => {});`,
        'packages/web/a.test.js': `it('own', () => {});`,
      },
      { projects: [inProject('api'), inProject('web')], maxWorkers: 2 },
    );
    const outcomes = {
      'api.shared.test.js.flaky': 'success flaky',
      'api.shared.test.js.knows its project': 'fail',
      'api.packages/api/a.test.js.own': 'success',
      'web.shared.test.js.flaky': 'success flaky',
      'web.shared.test.js.knows its project': 'success',
      'web.packages/web/a.test.js.own': 'success',
    };

    const plain = await runPlain(project);
    expect(plain.report.outcomes, plain.stderr).toEqual(outcomes);
    expect(['worker-0', 'worker-1']).toEqual(expect.arrayContaining(lanesOf(plain.report)));

    await project.testwire(['jest', '--out', 'driven.subunit']);
    const driven = await project.subunit('driven.subunit');
    expect(driven.outcomes).toEqual(outcomes);
    expect(lanesOf(driven)).toEqual(['worker-0', 'worker-1']);
    expect(driven.byId['web.shared.test.js.knows its project'].text.stdout).toBe('web\n');
  },
);
