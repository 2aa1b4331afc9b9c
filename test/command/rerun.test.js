// The rules of --rerun and --split that hold whatever the framework.
import { describe, expect, test } from 'vitest';
import { Project } from '../support/project.js';

const SAME = ['--rerun', 'r.subunit', '--out', 'r.subunit'];
const FAILS = `() => { throw new Error('boom'); }`;
const outcomesOf = async (project, file = 'r.subunit') => (await project.subunit(file)).outcomes;

describe.concurrent('--rerun', () => {
  test('fails for a test that is gone, and passes with nothing left to rerun', async () => {
    const project = new Project({ 'test/a.js': `it('é', ${FAILS}); it('other', () => {});` });
    await project.testwire(['mocha', '--ascii', '--out', 'r.subunit']);
    project.write({ 'test/a.js': `it('renamed', () => {});` });
    const gone = await project.testwire(['mocha', ...SAME]);
    expect(gone.stderr).toContain(
      '"test/a.js.\\u00e9" failed in the earlier run, and no longer exists',
    );
    expect([gone.code, await outcomesOf(project)]).toEqual([1, { 'test/a.js.\\u00e9': 'fail' }]);

    project.write({ 'test/a.js': `it('é', () => {}); it('other', () => {});` });
    await project.testwire(['mocha', ...SAME]);
    expect(await outcomesOf(project)).toEqual({ 'test/a.js.é': 'success' });
    const { code, stderr } = await project.testwire(['mocha', ...SAME]);
    expect(stderr).toContain('nothing to rerun');
    expect([code, await outcomesOf(project)]).toEqual([0, {}]);
  });

  test('runs everything after a run that died, and remembers what it did not reach', async () => {
    const suite = (body) => ({
      'test/a.js': `it('passes', () => {}); it('second', ${body});`,
      'test/b.js': `it('last', () => {});`,
    });
    const project = new Project(suite(`() => { process.kill(process.pid, 'SIGKILL'); }`));
    await project.testwire(['mocha', '--out', 'died.subunit']);
    project.write(suite(FAILS));
    await project.testwire(['mocha', '--rerun', 'died.subunit', '--out', 'r.subunit', '--bail']);
    expect(await outcomesOf(project)).toEqual({
      'test/a.js.passes': 'success',
      'test/a.js.second': 'fail',
      'test/b.js.last': 'skip not-run',
      'mocha.__error__': 'success outside-test',
    });

    project.write(suite('() => {}'));
    await project.testwire(['mocha', '--rerun', 'died.subunit', '--out', 'r.subunit']);
    expect(await outcomesOf(project)).toMatchObject({
      'test/b.js.last': 'success',
      'mocha.__error__': 'success outside-test',
    });
  });

  test('leaves a report that is an input alone when another input is missing', async () => {
    const project = new Project({ 'r.subunit': 'old', 'other.subunit': 'old' });
    const missing = ['mocha', '--rerun', 'gone.subunit'];
    expect((await project.testwire([...missing, ...SAME])).code).toBe(2);
    expect(project.read('r.subunit')).toBe('old');
    expect((await project.testwire([...missing, '--out', 'other.subunit'])).code).toBe(2);
    expect((await project.subunit('other.subunit')).failureText).toContain('cannot read gone');
  });
});

describe.concurrent('--split', () => {
  test('makes a whole run of a workspace in which a package has nothing in one part', async () => {
    const project = new Project({
      'a/test/i.js': `it('x', () => {});`,
      'b/test/i.js': `it('x', () => {});`,
    });
    const script = 'for p in a b; do (cd $p && mocha -R testwire/mocha) || exit; done';
    const flags = [
      '--timings',
      'none.subunit',
      '--out',
      '{shard}.subunit',
      '--',
      'sh',
      '-c',
      script,
    ];
    const parts = await Promise.all(
      ['1/3', '2/3', '3/3'].map((x) => project.testwire(['run', '--split', x, ...flags])),
    );
    expect(
      parts.map(({ code }) => code),
      parts[0].stderr,
    ).toEqual([0, 0, 0]);
    expect(parts[0].stderr).toContain('cannot read none.subunit');
    const { code, stdout } = await project.testwire([
      'show',
      '--complete',
      '1.subunit',
      '2.subunit',
      '3.subunit',
    ]);
    expect([code, stdout]).toEqual([0, expect.stringContaining('2 passed')]);
  });

  test('labels the failure of a part whose command never got to its tests', async () => {
    const project = new Project();
    await project.testwire(['run', '--split', '2/3', '--out', 'r.subunit', '--', 'false']);
    const { stdout } = await project.testwire(['show', '--complete', 'r.subunit']);
    expect(stdout).toContain('parts 1, 3 of 3 are missing');
  });
});

describe.concurrent('after a file that did not load, and kept the others from running,', () => {
  test.for([
    [['--rerun', '1.subunit', 'test/a.js'], 1],
    [['--rerun', '1.subunit', '--grep', 'one'], 1],
    [['--rerun', '1.subunit', '--bail', '--slow', '9'], 0],
  ])('a merge with a run of %j exits with %i', async ([args, status]) => {
    const project = new Project({ 'test/a.js': 'throw 1;', 'test/b.js': `it('two', () => {});` });
    await project.testwire(['mocha', '--out', '1.subunit']);
    project.write({ 'test/a.js': `it('one', () => {});` });
    await project.testwire(['mocha', '--out', '2.subunit', ...args]);
    const { code } = await project.testwire(['show', '--latest', '1.subunit', '2.subunit']);
    expect(code).toBe(status);
  });
});

test.concurrent('a rerun of a part does not stand in for that part', async () => {
  const project = new Project({
    'test/a.js': `it('a', () => {});`,
    'test/b.js': `it('b', () => {});`,
  });
  const part = (...args) => project.testwire(['mocha', '--split', ...args]);
  await Promise.all([part('1/2', '--out', '1.subunit'), part('2/2', '--out', '2.subunit')]);
  await part('2/2', '--rerun', '2.subunit', '--out', 'again.subunit');
  const { stderr } = await project.testwire(['show', '--latest', '1.subunit', 'again.subunit']);
  expect(stderr).toContain('part 2 of 2 is missing');
});

test.concurrent(
  'a rerun of JUnit XML runs everything, since that cannot say what is missing',
  async () => {
    const project = new Project({ 'test/a.js': `it('t', ${FAILS});` });
    await project.testwire(['mocha', '--report', 'r.xml']);
    project.write({ 'test/a.js': `it('t', () => {});`, 'test/b.js': `it('unseen', ${FAILS});` });
    await project.testwire(['mocha', '--rerun', 'r.xml', '--out', 'r.subunit']);
    expect(await outcomesOf(project)).toEqual({
      'test/a.js.t': 'success',
      'test/b.js.unseen': 'fail',
    });
  },
);
