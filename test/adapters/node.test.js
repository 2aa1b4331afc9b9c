import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { killGroup, Project, waitFor } from '../support/project.js';
import { readSubunit } from '../support/read-subunit.js';

const NODE = path.join(
  process.env.TESTWIRE_TEST_NODE_DIR ?? path.dirname(process.execPath),
  'node',
);
const MAJOR = parseInt(spawnSync(NODE, ['-p', 'process.versions.node']).stdout);
const OURS = ['node', '--test', '--test-reporter=testwire/node'];
const OUTSIDE = 'fail outside-test';

const PRELUDE = `const { after, describe, test } = require('node:test'); const fs = require('fs'); const sleep = (ms) => new Promise((go) => setTimeout(go, ms));`;

function create(files) {
  const withPrelude = ([file, source]) => [file, `${PRELUDE} ${source}`];
  return new Project(Object.fromEntries(Object.entries(files).map(withPrelude)));
}

async function report(files, args = [], options = {}) {
  const project = create(files);
  const result = await project.run([...OURS, ...args], options);
  return { project, ...result, ...(await project.subunit('node.subunit')) };
}

const countIn = (stdout, name) => Number(new RegExp(`^ℹ ${name} (\\d+)`, 'm').exec(stdout)[1]);

describe.concurrent('the reporter for node:test', () => {
  test('runs the example', async () => {
    const project = Project.example('node');
    const { code, stdout } = await project.run(
      project.json('package.json').scripts.test.split(' '),
    );
    expect([code, countIn(stdout, 'pass')]).toEqual([0, 4]);
    const { outcomes } = await project.subunit('node.subunit');
    expect(Object.values(outcomes)).toEqual([...Array(4).fill('success'), 'skip todo']);
  });

  test('gives subtests their parents, and counts as Node does', async () => {
    const { outcomes, tests, byId, stdout } = await report({
      'a.test.js': `
        describe('same', { concurrency: true }, () => {
          test('parent', async (t) => {
            await sleep(50);
            await t.test('child', (t) => t.test('deep', () => { throw new Error('of the first'); }));
          });
          test('parent', (t) => t.test('child', (t) => t.test('deep', () => sleep(100))));
        });
        test('same', (t) => t.skip('not today'));
        test('leaves', { timeout: 50 }, (t) => Promise.all([t.test('runs', () => sleep(100)), t.test('waits')]));
        after(() => { throw new Error('last ' + 'hook'); });`,
      'script.test.js': '',
    });
    expect(outcomes).toEqual({
      'a.test.js.same.parent': 'fail',
      'a.test.js.same.parent.child': 'fail',
      'a.test.js.same.parent.child.deep': 'fail',
      'a.test.js.same.parent~2': 'success',
      'a.test.js.same.parent.child~2': 'success',
      'a.test.js.same.parent.child.deep~2': 'success',
      'a.test.js.same': 'skip',
      'a.test.js.leaves': 'fail timeout',
      'a.test.js.leaves.runs': 'fail interrupted',
      'a.test.js.leaves.waits': 'skip not-run',
      'a.test.js.__error__': OUTSIDE,
      'script.test.js': 'success',
    });
    expect(tests).toHaveLength(countIn(stdout, 'tests'));
    expect(byId['a.test.js.same'].text.reason).toBe('not today');
    expect(byId['a.test.js.__error__'].text.traceback).toContain('last hook');
    expect(byId['a.test.js.same.parent.child.deep'].text.traceback).not.toContain('test_runner');
  });

  test('keeps files apart when they run side by side, and a helper declares their tests', async () => {
    const { outcomes, byId, tests } = await report(
      {
        'helper.js': `module.exports = (name, body) => test(name, body);`,
        'a.test.js': `require('./helper.js')('x', async () => { while (!fs.existsSync('c')) await sleep(10); await sleep(300); });`,
        'b.test.js': `require('./helper.js')('x', () => sleep(20));`,
        'c.test.js': `require('./helper.js')('x', () => fs.writeFileSync('c', ''));`,
      },
      ['--test-concurrency=2'],
    );
    const [a, b, c] = ['a', 'b', 'c'].map((name) => byId[`${name}.test.js.x`]);
    expect(Object.keys(outcomes)).toEqual(['a.test.js.x', 'b.test.js.x', 'c.test.js.x']);
    expect([a.lane, b.lane, c.lane]).toEqual(['worker-0', 'worker-1', 'worker-1']);
    expect(b.stop).toBeLessThan(c.start);
    expect(c.stop).toBeLessThan(a.stop);
    expect(tests.map(({ facts }) => facts.timings[0].file)).toEqual(tests.map((x) => x.facts.file));
  });

  test('fails a file that exits with 0 in mid-run, but not one that is filtered', async () => {
    const { outcomes, code } = await report(
      {
        'a.test.js': `test('exits', async () => { await sleep(200); process.exit(0); }); test('exits not');`,
        'b.test.js': `\ntest('other');`,
      },
      ['--test-name-pattern=exits'],
    );
    expect([code, outcomes]).toEqual([
      0,
      {
        'a.test.js.exits': 'fail interrupted',
        'a.test.js.exits not': 'skip not-run',
        'a.test.js.__error__': OUTSIDE,
        ...(MAJOR < 22 ? { 'b.test.js.other': 'skip' } : { 'b.test.js': 'success' }),
      },
    ]);
  });

  test('names --test-force-exit as the cause when results are lost under it', async () => {
    const files = {
      'a.test.js': `test('x', async () => { await sleep(200); process.exit(0); }); test('y');`,
    };
    const { failureText } = await report(files, ['--test-force-exit']);
    expect(failureText).toContain('which --test-force-exit can cause');
    expect(failureText).not.toContain('as after process.exit(0)');
  });

  test.for([
    ['under --test', OURS],
    ['without --test', ['node', '--test-reporter=testwire/node']],
  ])('gives each test its own diagnostics and tags %s', async ([, command]) => {
    const project = create({
      'a.test.js': `describe('s', { tags: ['slow'] }, () => {
        test('x', { tags: ['db'] }, async (t) => {
          t.log?.('logged');
          t.diagnostic('Error: one');
          await t.test('sub', (t) => t.diagnostic('of the subtest'));
          t.diagnostic('two');
        });
      });
      test('silent'); test('last', (t) => t.diagnostic('at the end'));`,
    });
    await project.run([...command, 'a.test.js']);
    const { tests, byId } = await project.subunit('node.subunit');
    expect(Object.fromEntries(tests.map(({ id, text }) => [id, text.diagnostics]))).toEqual({
      'a.test.js.s.x': expect.stringMatching(
        MAJOR >= 26 ? /^logged\nError: one\ntwo\n$/ : /Error: one\ntwo\n$/,
      ),
      'a.test.js.s.x.sub': 'of the subtest\n',
      'a.test.js.silent': undefined,
      'a.test.js.last': 'at the end\n',
    });
    if (MAJOR >= 26)
      expect(byId['a.test.js.s.x'].tags).toEqual(expect.arrayContaining(['slow', 'db']));
  });

  test.runIf(MAJOR >= 26)("reads the settings in Node's config file", async () => {
    const project = create({ 'a.test.js': `test('x');`, 'b.test.js': `test('y');` });
    const runWith = async (config) => {
      project.write({ 'node.config.json': JSON.stringify(config) });
      await project.run(['node', '--experimental-default-config-file', OURS[2]]);
      return (await project.subunit('node.subunit')).tests;
    };
    expect(await runWith({ test: { 'test-isolation': 'none' } })).toMatchObject([
      { id: 'a.test.js.x' },
      { id: 'b.test.js.y' },
    ]);
    const config = { test: { 'test-shard': '2/2' } };
    expect(await runWith({ configs: [{ nodeVersion: MAJOR, config }] })).toMatchObject([
      { id: 'b.test.js.y', facts: { shard: { index: 2, count: 2 } } },
    ]);
  });

  test('names the running test when the runner is killed', async () => {
    const project = create({
      'a.test.js': `describe('s', () => { test('hangs', () => sleep(50000)); });`,
    });
    const { child, result } = project.start(OURS);
    await waitFor(
      () => project.has('node.subunit') && project.read('node.subunit').includes('hangs'),
    );
    killGroup(child);
    await result;
    const { outcomes } = await project.subunit('node.subunit');
    expect(outcomes).toEqual({
      'a.test.js.s.hangs': 'fail interrupted',
      'node.__error__': OUTSIDE,
    });
  });

  test('fails the file when a signal ends its process before the runner', async () => {
    const project = create({
      'a.test.js': `test('hangs', () => { fs.writeFileSync('pid', String(process.pid)); return sleep(50000); });`,
    });
    const { result } = project.start(OURS);
    await waitFor(() => project.has('pid') && project.read('pid'));
    await waitFor(() => project.read('node.subunit').includes('hangs'));
    process.kill(Number(project.read('pid')), 'SIGTERM');
    expect((await result).code).toBe(1);
    const { outcomes, failureText } = await project.subunit('node.subunit');
    expect(outcomes).toEqual({
      'a.test.js.hangs': 'fail interrupted',
      'a.test.js.__error__': OUTSIDE,
    });
    expect(failureText).toContain('its process ended with SIGTERM');
  });

  test('takes options from the environment, and leaves stdout to the report', async () => {
    const env = { TESTWIRE_OUTPUT_FILE: '-', TESTWIRE_SLUG: 'true' };
    const project = create({ 'a.test.js': `test('x y', () => console.log('noise'));` });
    const { bytes } = await project.run([...OURS, '--test-shard=1/2', '--test-force-exit'], {
      env,
    });
    const { tests } = await readSubunit(bytes);
    expect(tests).toMatchObject([
      { id: 'a.test.js.x_y', facts: { shard: { index: 1, count: 2 } } },
    ]);
  });

  test('reports a file that is run without --test', async () => {
    const project = create({
      'a.js': `describe('s', () => { test('x'); }); test('y', () => fail());`,
    });
    await project.run(['node', '--test-reporter=testwire/node', 'a.js']);
    const { outcomes } = await project.subunit('node.subunit');
    expect(outcomes).toEqual({ 'a.js.s.x': 'success', 'a.js.y': 'fail' });
  });

  test('works under testwire run, without the runs that its tests start', async () => {
    const project = create({
      'inner.js': `test('inner');`,
      'a.test.js': `test('nests', () => {
        const env = { ...process.env, NODE_TEST_CONTEXT: undefined };
        require('child_process').execFileSync('node', ${JSON.stringify([...OURS.slice(1), 'inner.js'])}, { env });
      });`,
    });
    const { bytes } = await project.testwire(['run', '--', ...OURS]);
    expect((await readSubunit(bytes)).outcomes).toEqual({ 'a.test.js.nests': 'success' });
    expect((await project.subunit('node.subunit')).outcomes).toEqual({
      'inner.js.inner': 'success',
    });
  });

  test.runIf(MAJOR >= 22)('fails when coverage is too low', async () => {
    const files = {
      'lib.js': `exports.unused = () => {\n  return 1;\n};`,
      'a.test.js': `test('x', () => { require('./lib.js'); });`,
    };
    const args = ['--experimental-test-coverage', '--test-coverage-lines=100'];
    const { outcomes, failureText } = await report(files, args);
    expect(outcomes).toEqual({ 'a.test.js.x': 'success', 'node.__error__': OUTSIDE });
    expect(failureText).toContain('coverage does not meet threshold');
  });

  test.runIf(MAJOR >= 22)('reports files that share one process', async () => {
    const files = {
      'a.test.js': `describe('s', () => { test('x'); });`,
      'b.test.js': `throw new Error('load ' + 'boom');`,
      'c.test.js': `test('y');`,
    };
    const { outcomes, failureText } = await report(files, ['--experimental-test-isolation=none']);
    expect(outcomes).toEqual({
      'a.test.js.s.x': 'success',
      'b.test.js.__error__': OUTSIDE,
      'c.test.js.y': 'success',
    });
    expect(failureText).toContain('load boom');
  });

  test.runIf(MAJOR >= 24)('reports expected failures, and a global setup that fails', async () => {
    const { project, outcomes } = await report({
      'setup.js': `exports.globalSetup = () => { throw new Error('setup ' + 'boom'); };`,
      'a.test.js': `test('x', { expectFailure: true }, () => fail()); test('y', { expectFailure: true }, () => {});`,
    });
    expect(outcomes).toEqual({ 'a.test.js.x': 'xfail', 'a.test.js.y': 'fail unexpected-pass' });
    const { bytes } = await project.testwire([
      'run',
      '--',
      ...OURS,
      '--test-global-setup=./setup.js',
    ]);
    expect((await readSubunit(bytes)).failureText).toContain('setup boom');
  });

  test('replaces the report with each round of watch mode', async () => {
    const project = create({ 'a.test.js': `test('first', () => fail());` });
    const { child, result } = project.start([...OURS, '--watch']);
    const shows = (text) => {
      const now = project.has('node.subunit') ? project.read('node.subunit') : '';
      return now.includes(text) && !now.includes('did not finish');
    };
    await waitFor(() => shows('first'));
    fs.writeFileSync(project.path('a.test.js'), `${PRELUDE} test('second');`);
    await waitFor(() => shows('second'));
    killGroup(child);
    await result;
    const { outcomes } = await project.subunit('node.subunit');
    expect(outcomes).toEqual({ 'a.test.js.second': 'success' });
  });
});

describe.concurrent('node --test under testwire run', () => {
  const BARE = ['node', '--test'];
  const noting = (name, body = '') =>
    `test('x', (t) => t.test('sub', () => { fs.appendFileSync('ran', '${name}'); ${body} })); test('y');`;
  const SUITE = {
    'a.test.js': noting('a'),
    'b[1].test.js': noting('b', `if (fs.existsSync('broken')) fail();`),
    'c.test.js': noting('c'),
  };
  const idsOf = (file) => ['x', 'x.sub', 'y'].map((title) => `${file}.${title}`);

  async function run(project, flags, command = BARE) {
    project.write({ ran: '' });
    const result = await project.testwire(['run', '--out', 'out', ...flags, '--', ...command]);
    const report = await project.subunit('out');
    const ids = Object.keys(report.outcomes).sort();
    const facts = report.packets.map(({ mimeType }) => mimeType?.split(/^x-testwire\/1;/)[1]);
    const runs = facts.flatMap((json) => JSON.parse(json ?? '{}').accounts ?? []).at(-1)?.runs;
    return { ...result, ...report, ids, runs, ran: [...project.read('ran')].sort().join('') };
  }

  test('is attached, and neither Node nor its tests see a change', async () => {
    const project = create({
      ...SUITE,
      'setup.js': `require('node:test').before(() => {});`,
      'env.test.js': `test('env', () => fs.writeFileSync('seen', JSON.stringify([process.execArgv, Object.keys(process.env).sort()])));`,
    });
    const command = [...BARE, '--require=./setup.js', '--test-reporter=dot'];
    await project.run(command);
    const seen = project.read('seen');
    const { code, ids, stderr } = await run(project, [], command);
    expect([code, ids]).toEqual([0, [...Object.keys(SUITE).flatMap(idsOf), 'env.test.js.env']]);
    expect(stderr).toContain('.'.repeat(10));
    expect(project.read('seen')).toBe(seen);
    expect(project.has('node.subunit')).toBe(false);
  });

  test.for([
    ['attached', [], BARE],
    ['by its reporter', ['--no-attach'], OURS],
  ])('is split by file, %s', async ([, flags, command]) => {
    const project = create(SUITE);
    const first = await run(project, [...flags, '--split=1/2'], command);
    const second = await run(project, [...flags, '--split=2/2'], command);
    expect([first.ran.length, second.ran.length].sort()).toEqual([1, 2]);
    expect([...first.ids, ...second.ids].sort()).toEqual(Object.keys(SUITE).flatMap(idsOf));
    expect(first.stderr).toMatch(new RegExp(`^. tests ${first.ids.length}$`, 'm'));
  });

  test('reruns and selects by file, and refuses to list', async () => {
    const project = create(SUITE);
    project.write({ broken: '', ids: 'c.test.js.x.sub' });
    expect(await run(project, [])).toMatchObject({ code: 1, ran: 'abc' });
    fs.renameSync(project.path('out'), project.path('first'));
    fs.rmSync(project.path('broken'));
    expect(await run(project, ['--rerun=first'])).toMatchObject({
      code: 0,
      ran: 'b',
      ids: idsOf('b[1].test.js'),
    });
    expect(await run(project, ['--load-list=ids'])).toMatchObject({
      ran: 'c',
      ids: ['c.test.js.x.sub'],
    });
    expect(await run(project, ['--list'])).toMatchObject({
      code: 2,
      ran: '',
      stderr: expect.stringContaining('only by running their parents'),
    });
  });

  test('hides a value that a test has masked', async () => {
    const project = create({
      'a.test.js': `test('x', async () => {
        const token = ['hunter', 2, 'token'].join('-');
        console.log('::add-mask::' + token);
        throw new Error('sent ' + token);
      });`,
    });
    const { failureText } = await run(project, [], [...BARE, '--test-reporter=tap']);
    expect(failureText).toContain('Error: sent ***');
  });

  test('names the files that a signal kept it from reaching', async () => {
    const project = create({
      ...SUITE,
      'a.test.js': `test('x', () => { process.kill(process.ppid, 'SIGTERM'); return sleep(50000); });`,
    });
    const { code, failureText, runs } = await run(project, [], [...BARE, '--test-concurrency=1']);
    expect([code, failureText]).toEqual([1, expect.stringContaining('SIGTERM')]);
    expect(runs[0].unreached).toEqual([{ file: 'b[1].test.js' }, { file: 'c.test.js' }]);
  });

  test.runIf(MAJOR >= 22)('judges coverage in a whole run, and not in a part', async () => {
    const project = create({
      'lib.js': `exports.a = () => {\n  return 1;\n};\nexports.b = () => {\n  return 2;\n};`,
      'a.test.js': `test('x', () => { require('./lib.js').a(); });`,
      'b.test.js': `test('x', () => { if (fs.existsSync('broken')) fail(); require('./lib.js').b(); });`,
    });
    const command = [...BARE, '--experimental-test-coverage', '--test-coverage-lines=100'];
    const judged = async (flags) => {
      const { code, runs } = await run(project, flags, command);
      return [code, ...runs[0].checks.map(({ result }) => result)];
    };
    expect(await judged([])).toEqual([0, 'passed']);
    expect(await judged(['--split=1/2'])).toEqual([0, 'unjudged']);
    project.write({ broken: '' });
    expect(await judged([])).toEqual([1, 'failed']);
  });

  test.runIf(MAJOR >= 22)('reports files that share a process, but cannot split them', async () => {
    const project = create({ 'a.test.js': SUITE['a.test.js'] });
    for (const command of [BARE, OURS]) {
      const shared = [...command, '--experimental-test-isolation=none'];
      expect(await run(project, [], shared)).toMatchObject({ code: 0, ids: idsOf('a.test.js') });
      expect(await run(project, ['--split=1/2'], shared)).toMatchObject({ code: 2, ran: '' });
    }
  });

  test.runIf(MAJOR >= 22)('reruns files that share a process whole', async () => {
    const project = create({ 'a.test.js': noting('a'), 'b.test.js': SUITE['b[1].test.js'] });
    const command = [...BARE, '--experimental-test-isolation=none'];
    project.write({ broken: '' });
    await run(project, [], command);
    fs.renameSync(project.path('out'), project.path('first'));
    fs.rmSync(project.path('broken'));
    expect(await run(project, ['--rerun=first'], command)).toMatchObject({ code: 0, ran: 'ab' });
  });
});
