// `testwire run`: one report for any command, whatever its runs do.
import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { isAlive, Project, waitFor } from '../support/project.js';
import { readSubunit } from '../support/read-subunit.js';

// A framework in a few lines, which starts much faster than a real one. Its arguments are tests.
const CHECKS = `
import { writeFileSync } from 'node:fs';
import { startRun } from 'testwire';
const run = startRun({ framework: 'checks', root: process.cwd(), options: {} });
for (const word of process.argv.slice(2)) {
  const [title, outcome = 'passed', worker] = word.split(':');
  const test = run.declare({ file: 'a.js', titles: [title] });
  test.start({ worker });
  if (outcome === 'killed') process.kill(process.pid, 'SIGKILL');
  if (outcome === 'hangs') {
    writeFileSync('pid', String(process.pid));
    await new Promise(() => setInterval(() => {}, 1000));
  }
  test.finish({ outcome, worker, errors: outcome === 'failed' ? [new Error('boom')] : [] });
  if (outcome === 'failed') process.exitCode = 1;
}
run.end();`;

const MOCHA = '{ "reporter": "testwire/mocha" }';
const IDS = ['a.test/i.js.same', 'a.test/i.js.other', 'b.web.test/i.js.same'];
const packages = () => ({
  'a/.mocharc.json': MOCHA,
  'a/test/i.js': `it('same', () => {}); it('other', () => {});`,
  'b/.mocharc.json': '{ "testwire": { "prefix": "web" } }',
  'b/test/i.js': `it('same', () => {});`,
});
const BOTH = '(cd a && mocha) && (cd b && testwire mocha)';

async function run(script, flags = [], files = {}) {
  const project = new Project({ 'checks.mjs': CHECKS, ...files });
  const result = await project.testwire(['run', ...flags, '--', 'sh', '-c', script]);
  const bytes = flags.includes('--out') ? project.bytes('r.subunit') : result.bytes;
  return { ...result, project, report: await readSubunit(bytes) };
}

const OUT = ['--out', 'r.subunit'];
const RUN_FAILED = { 'run.__error__': 'fail outside-test' };

describe.concurrent('testwire run', () => {
  test('keeps runs apart by their folders and lanes, in turn and at once', async () => {
    const script = `node checks.mjs x:passed:1 y:passed:2
      (cd a; node ../checks.mjs x) & (cd b; node ../checks.mjs x) & wait`;
    const { report, code, project, stderr } = await run(script, OUT, { 'a/f': '', 'b/f': '' });
    const ids = ['a.a.js.x', 'a.js.x', 'a.js.y', 'b.a.js.x'];
    expect(Object.keys(report.outcomes).sort(), stderr).toEqual(ids);
    expect(report.tests.map(({ lane }) => lane)).toEqual([0, 1, 2, 3].map((n) => `worker-${n}`));
    expect([code, report.failed, project.has('checks.subunit')]).toEqual([0, false, false]);
    expect(stderr).toMatch(/4 passed[^]*the report is in r\.subunit/);
  });

  test('names the test that a run died in, though the shell swallows the status', async () => {
    const script = '(cd a; node ../checks.mjs x y:killed); node checks.mjs z; exit 0';
    const { report, code } = await run(script, OUT, { 'a/f': '' });
    expect(report.outcomes).toEqual({
      'a.a.js.x': 'success',
      'a.a.js.y': 'fail interrupted',
      'a.checks.__error__': 'fail outside-test',
      'a.js.z': 'success',
    });
    expect(code).toBe(1);
  });

  test('gives an id that several runs have one outcome for each', async () => {
    const script = 'for x in x:failed x x:killed x:killed; do node checks.mjs $x; done';
    const { report, stderr } = await run(script);
    expect(report.outcomes).toEqual({
      'a.js.x': 'fail',
      'a.js.x~run2': 'success',
      'a.js.x~run3': 'fail interrupted',
      'a.js.x~run4': 'fail interrupted',
      'checks.__error__': 'fail outside-test',
    });
    expect(stderr.match(/two runs have a test with the id/g)).toHaveLength(1);
  });

  test('reports a failure after passing tests, with a long last output', async () => {
    const script = 'node checks.mjs x; echo first error; seq 3000; exit 3';
    const { report, stderr, code } = await run(script, [...OUT, '--prefix', 'web']);
    expect(report.outcomes).toEqual({
      'web.a.js.x': 'success',
      'web.run.__error__': 'fail outside-test',
    });
    expect(report.failureText).toMatch(/the command exited with status 3\n[^]*first error/);
    expect([code, stderr.match(/first error/g).length]).toEqual([1, 1]);
  });

  test('fails a command that passes unheard, and says what to do', async () => {
    const { report, code } = await run('true', OUT);
    expect([code, report.outcomes]).toEqual([1, RUN_FAILED]);
    expect(report.failureText).toMatch(/'testwire\/vitest'[^]*TESTWIRE_RUN/);
  });

  test('says once that there were no tests, and only if there were none', async () => {
    const [empty, some] = await Promise.all([
      run('node checks.mjs; node checks.mjs'),
      run('node checks.mjs; node checks.mjs x'),
    ]);
    const ids = ({ report }) => report.packets.map(({ id }) => id);
    expect(ids(empty)).toEqual(['checks.__no_tests__']);
    expect(new Set(ids(some))).toEqual(new Set(['a.js.x']));
  });

  test.for([
    ['true', ['--list'], /no testwire reporter took up[^]*"testwire <framework>"/],
    ['true', ['--split', '1/2'], /no testwire reporter took up/],
    ['echo TS2322; exit 1', ['--list'], /exited with status 1[^]*TS2322/],
    ['node checks.mjs x; true', ['--load-list', 'ids'], /checks cannot list or select/],
  ])('cannot do %j with %j', async ([script, flags, message]) => {
    const { code, stderr, report } = await run(script, flags, { ids: 'a.js.x' });
    expect(stderr).toMatch(message);
    expect([code, report.outcomes]).toEqual([2, flags[0] === '--list' ? {} : RUN_FAILED]);
  });

  test('replaces the last report when the command does not exist', async () => {
    const project = new Project({ 'r.subunit': 'old' });
    const { code, stderr } = await project.testwire(['run', ...OUT, '--', 'no-such-program']);
    expect(stderr.match(/cannot start "no-such-program": there is no such/g)).toHaveLength(1);
    expect([code, (await project.subunit('r.subunit')).outcomes]).toEqual([2, RUN_FAILED]);
  });

  test('lists and selects for stestr, through a reporter and through a nested command', async () => {
    const project = new Project({ ...packages(), ids: [IDS[1], IDS[2], 'py.test_x'].join('\n') });
    const stestr = ['-m', 'stestr.subunit_runner.run', 'discover', '-t', './', '.'];
    const start = (...flags) => project.testwire(['run', 'sh', '-c', BOTH, ...stestr, ...flags]);
    const [listing, selection] = await Promise.all([start('--list'), start('--load-list', 'ids')]);
    expect([listing.code, (await readSubunit(listing.bytes)).listed]).toEqual([0, IDS]);
    const { outcomes } = await readSubunit(selection.bytes);
    expect(outcomes, selection.stderr).toEqual({ [IDS[1]]: 'success', [IDS[2]]: 'success' });
    expect(selection.stderr.match(/no test was found.*\n.*/g)).toEqual([
      'no test was found for 1 of the requested ids:\n  py.test_x',
    ]);
  });

  test('selects the second of two tests that share an id', async () => {
    const files = {
      '.mocharc.json': MOCHA,
      'test/i.js': `it('x', () => {});`,
      ids: 'test/i.js.x~run2',
    };
    const { report, stderr } = await run('mocha; mocha', ['--load-list', 'ids'], files);
    expect(report.outcomes, stderr).toEqual({ 'test/i.js.x~run2': 'success' });
  });

  test('takes run.__error__ for the whole command, and clears it once that is healthy', async () => {
    const flags = ['--load-list', 'ids'];
    const files = { ids: 'run.__error__\nb.js.__error__' };
    const [broken, mended] = await Promise.all([
      run('exit 1', flags, files),
      run('node checks.mjs x y:failed', flags, files),
    ]);
    expect([broken.code, broken.report.outcomes]).toEqual([0, RUN_FAILED]);
    expect(mended.report.outcomes).toEqual({
      'a.js.x': 'success',
      'a.js.y': 'fail',
      'b.js.__error__': 'success outside-test',
      'run.__error__': 'success outside-test',
    });
  });

  test.for(['SIGTERM', 'SIGKILL'])('reports live, and leaves nothing after %s', async (signal) => {
    const project = new Project({ 'checks.mjs': CHECKS });
    fs.mkdirSync(project.path('tmp'));
    const command = [
      'testwire',
      'run',
      ...OUT,
      '--',
      'sh',
      '-c',
      'node checks.mjs x y:hangs; true',
    ];
    const { child, result } = project.start(command, { env: { TMPDIR: project.path('tmp') } });
    await waitFor(() => project.has('pid') && project.read('pid'));
    await waitFor(() => project.read('r.subunit').includes('a.js.y'));
    child.kill(signal);
    expect((await result).signal).toBe(signal);

    const { outcomes } = await project.subunit('r.subunit');
    expect(outcomes).toMatchObject({
      'a.js.x': 'success',
      'a.js.y': 'fail interrupted',
      'checks.__error__': 'fail outside-test',
    });
    await waitFor(() => !isAlive(Number(project.read('pid'))));
    await waitFor(() => fs.readdirSync(project.path('tmp')).length === 0);
  });

  test('names the signal that it passed on, where the framework blames a worker', async () => {
    const project = new Project({
      'blames.mjs': `import { writeFileSync } from 'node:fs';
        import { startRun } from 'testwire';
        const setup = { framework: 'checks', root: process.cwd(), testsShareProcess: true };
        const run = startRun({ ...setup, options: {} });
        process.on('SIGTERM', () => {
          run.fail(new Error('lost a ' + 'worker'));
          run.end();
          process.exit(1);
        });
        setInterval(() => {}, 1000);
        writeFileSync('ready', '');`,
    });
    const { child, result } = project.start([
      'testwire',
      'run',
      ...OUT,
      '--',
      'node',
      'blames.mjs',
    ]);
    await waitFor(() => project.has('ready'));
    child.kill('SIGTERM');
    expect((await result).signal).toBe('SIGTERM');

    const { outcomes, failureText } = await project.subunit('r.subunit');
    expect(outcomes).toEqual({ 'checks.__error__': 'fail outside-test' });
    const { stdout } = await project.testwire(['show', 'r.subunit']);
    for (const text of [failureText, stdout]) {
      expect(text).toMatch(/lost a worker[^]*testwire received SIGTERM/);
    }
  });

  test.for([
    ['junit', 'r.xml', /errors="1"[^]*did not finish/, /tests="1" failures="0" errors="0"/],
    ['markdown', 'r.md', /did not finish/, /1 passed/],
    ['html', 'r.html', /"id":"run\.__error__"/, /"id":"a\.js\.x"/],
  ])('keeps a %s file failing until the end', async ([format, file, during, after]) => {
    const project = new Project({ 'checks.mjs': CHECKS });
    const script = `node checks.mjs x; cp ${file} during`;
    const { code, stderr } = await project.testwire([
      ...['run', '--format', format, '--out', file, '--', 'sh', '-c', script],
    ]);
    expect(project.read('during')).toMatch(during);
    expect(project.read(file)).toMatch(after);
    expect(project.read(file)).not.toMatch(during);
    expect([code, stderr.includes('suggests')]).toEqual([0, false]);
  });

  test('takes the results of a testwire run below it, which keeps a report of its own', async () => {
    const inner = `testwire run --out own.subunit -- sh -c 'node ../checks.mjs x; exit 1'`;
    const { report, project } = await run(`cd a; ${inner}; true`, [], { 'a/f': '' });
    const outcomes = { 'a.a.js.x': 'success', 'a.run.__error__': 'fail outside-test' };
    expect(report.outcomes).toEqual(outcomes);
    expect((await project.subunit('a/own.subunit')).outcomes).toEqual(outcomes);
  });

  test('writes beside a report that another command is writing', async () => {
    const inner = 'env -u TESTWIRE_RUN testwire run --out r.subunit -- node checks.mjs y:failed';
    const { report, stderr, project } = await run(`${inner}; node checks.mjs x`, OUT);
    expect(report.outcomes).toEqual({ 'a.js.x': 'success' });
    const [, beside] = /the report is in (r\.\d+\.subunit)/.exec(stderr);
    expect((await project.subunit(beside)).outcomes).toEqual({ 'a.js.y': 'fail' });
  });
});
