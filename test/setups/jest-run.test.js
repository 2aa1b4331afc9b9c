// Listing, selecting and splitting through the reporter, under `testwire run`.
import { describe, expect, test } from 'vitest';
import { drive, jestProject, mark, takeMarks, wrap } from '../support/jest-project.js';

const WORKERS = { maxWorkers: 2, cache: false };
const marked = (name) => `${mark(`${name}-loaded`)} it('t', () => { ${mark(name)} });`;

describe.concurrent('testwire run', () => {
  test('selects in workers and in several projects, and loads no other file', async () => {
    const inProject = (displayName) => ({ displayName, transform: {}, globals: { displayName } });
    const project = jestProject(
      {
        'a.test.js': `
          it('t', () => { require('fs').appendFileSync('marks', displayName + ' '); });
          it('filtered', () => { ${mark('filtered')} });`,
        'b.test.js': marked('b'),
      },
      { ...WORKERS, projects: [inProject('api'), inProject('web')] },
    );
    const ids = ['web.a.test.js.t', 'api.a.test.js.filtered'];
    const { report, stderr } = await wrap(project, [], ids, ['jest', '-t', '^t']);
    expect(report.outcomes, stderr).toEqual({ [ids[0]]: 'success', [ids[1]]: 'skip' });
    expect(takeMarks(project)).toEqual(['web']);
  });

  test('leaves coverage and snapshots alone, and passes if it has nothing to run', async () => {
    const snapshots = '// Jest Snapshot v1, https://jestjs.io/docs/snapshot-testing\n\n';
    const project = jestProject(
      {
        'a.test.js': `it('one', () => { expect(1).toMatchSnapshot(); });`,
        '__snapshots__/a.test.js.snap': `${snapshots}exports[\`gone 1\`] = \`0\`;`,
        '__snapshots__/removed.test.js.snap': snapshots,
        'unused.js': 'exports.unused = () => 1;',
      },
      {
        collectCoverage: true,
        collectCoverageFrom: ['unused.js'],
        coverageThreshold: { global: { lines: 100 } },
      },
    );
    const listing = await wrap(project, ['--list']);
    expect([listing.code, listing.report.listed], listing.stderr).toEqual([0, ['a.test.js.one']]);
    expect(project.has('coverage')).toBe(false);
    expect(project.read('__snapshots__/a.test.js.snap')).not.toContain('`one');

    const thenMark = ['sh', '-c', 'jest && echo passed >> marks'];
    const nothing = await wrap(project, [], ['elsewhere.test.js.t'], thenMark);
    expect(nothing.report.outcomes, nothing.stderr).toEqual({});
    expect(takeMarks(project)).toEqual(['passed\n']);

    const { report } = await wrap(project, [], ['a.test.js.one'], thenMark);
    expect(report.outcomes, report.failureText).toEqual({ 'a.test.js.one': 'success' });
    expect(takeMarks(project)).toEqual(['passed\n']);
  });

  test('splits as the command does, and a part loads only its own files', async () => {
    const names = ['a', 'b', 'c'];
    const project = jestProject(Object.fromEntries(names.map((x) => [`${x}.test.js`, marked(x)])));
    const first = await wrap(project, ['--split', '1/2']);
    const second = await drive(project, ['--split', '2/2']);

    const ids = [first, second].flatMap(({ report }) => Object.keys(report.outcomes));
    expect(ids.sort(), first.stderr).toEqual(names.map((x) => `${x}.test.js.t`));
    expect(takeMarks(project)).toEqual(names.flatMap((x) => [x, `${x}-loaded`]));
  });

  test.for([
    ['in watch mode', ['--watchAll'], /watch mode/, '--no-attach'],
    ['with a runner of another kind', ['--runner=./runner.js'], /runner\.js, not by Jest's own/],
    ['with --updateSnapshot', ['-u'], /would remove snapshot files/, '--no-attach'],
  ])('refuses to list %s', async ([, args, reason, ...flags]) => {
    const project = jestProject({
      'a.test.js': marked('a'),
      'runner.js': `module.exports = class {
        async runTests([test], watcher, onStart) { await onStart(test); ${mark('runner')} }
      };`,
    });
    const { code, stderr } = await wrap(project, ['--list', ...flags], undefined, [
      'jest',
      ...args,
    ]);
    expect(stderr).toMatch(reason);
    expect(stderr).toContain('testwire jest');
    expect([code, takeMarks(project)]).toEqual([2, []]);
  });

  test('hears each test once from a subclass, in a config that names the reporter twice', async () => {
    const project = jestProject(
      {
        'a.test.js': `it('one', () => {}); it('two', () => { ${mark('two')} });`,
        'subclass.js': `module.exports = class extends require('testwire/jest') {
          onRunComplete(...args) { ${mark('subclass')} super.onRunComplete(...args); }
        };`,
      },
      { reporters: ['./subclass.js', ['testwire/jest', { outputFile: 'second.subunit' }]] },
    );
    const { report } = await wrap(project, [], ['a.test.js.one']);
    expect(report.outcomes).toEqual({ 'a.test.js.one': 'success' });
    expect(takeMarks(project)).toEqual(['subclass']);
  });
});

test.concurrent("the command makes ids by a subclass's options", async () => {
  const project = jestProject(
    {
      'a.test.js': `it('a b', () => {});`,
      'subclass.js': `module.exports = class extends require('testwire/jest') {};`,
    },
    { reporters: ['default', ['./subclass.js', { slug: true }]] },
  );
  const { report, stderr } = await drive(project);
  expect(report.outcomes, stderr).toEqual({ 'a.test.js.a_b': 'success' });
  expect(project.has('jest.subunit')).toBe(false);
});

test.concurrent(
  'a suite without tests fails a listing and a part, unless Jest allows it',
  async () => {
    const project = jestProject({});
    expect((await drive(project, ['--list'])).code).toBe(2);
    expect((await drive(project, ['--split', '1/2'])).report.failureText).toContain(
      'No tests found',
    );
    expect((await drive(project, ['--list', '--passWithNoTests'])).code).toBe(0);
  },
);
