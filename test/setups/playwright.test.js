// The reporter, in set-ups that cost too much for every run of the tests.
import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import {
  freePort,
  minor,
  projectWith,
  projectWithDependencies,
  runPlaywright,
} from '../adapters/playwright-support.js';
import { killGroup, Project, waitFor } from '../support/project.js';
import { readSubunit } from '../support/read-subunit.js';

const RUN = 'playwright.__error__';
const OUTSIDE = 'fail outside-test';
const PASSES = { 'a.test.js': `it('passes', () => {});` };
const MERGE = ['playwright', 'merge-reports', '--reporter=testwire/playwright'];

async function mergeBlobs(project) {
  fs.rmSync(project.path('playwright.subunit'));
  await project.run([...MERGE, 'blob-report']);
  return project.subunit('playwright.subunit');
}

const SERIAL = `
  const failsOn = (retry) => async ({}, info) => {
    await info.attach('note', { body: 'round ' + info.retry });
    expect(info.retry).not.toBe(retry);
  };
  describe.serial('heals', () => {
    it('before', failsOn(-1));
    it('flaky', failsOn(0));
    it('after', failsOn(-1));
  });
  describe.serial('worsens', () => {
    it('passes, then fails', failsOn(1));
    it('fails, then is blocked', failsOn(0));
    it('never runs', failsOn(-1));
  });`;

test.concurrent('a serial group has the outcomes that Playwright counts, also merged', async () => {
  const reporters = `['testwire/playwright'], ['blob'], ['json', { outputFile: 'own.json' }]`;
  const project = projectWith(`retries: 1, reporter: [${reporters}]`, { 'a.test.js': SERIAL });
  const { outcomes, byId, said } = await runPlaywright(project);

  expect(outcomes, said).toEqual({
    'a.test.js.heals.before': 'success',
    'a.test.js.heals.flaky': 'success flaky',
    'a.test.js.heals.after': 'success',
    'a.test.js.worsens.passes, then fails': 'success flaky',
    'a.test.js.worsens.fails, then is blocked': 'fail',
    'a.test.js.worsens.never runs': 'skip not-run',
  });
  const { stats } = project.json('own.json');
  expect(stats).toMatchObject({ expected: 2, flaky: 2, unexpected: 1, skipped: 1 });
  expect(byId['a.test.js.heals.flaky'].text).toMatchObject({
    'note-attempt-1': 'round 0',
    note: 'round 1',
  });
  expect(byId['a.test.js.worsens.never runs'].text.reason).toContain('passes, then fails');
  expect((await mergeBlobs(project)).outcomes).toEqual(outcomes);
});

test.concurrent('shards and their merged blobs have the ids and times of one run', async () => {
  const ours = `['testwire/playwright', { outputFile: 'shard-{shard}.subunit' }]`;
  const blob = `['blob', { outputFile: 'blobs/' + process.pid + '.zip' }]`;
  const project = projectWith(`testDir: 'e2e', repeatEach: 2, reporter: [${ours}, ${blob}]`, {
    'e2e/a.test.js': `it('prints', () => console.log('hello')); it.skip('skips', () => {});`,
  });
  fs.mkdirSync(project.path('all'));
  for (const shard of [1, 2]) {
    await project.run(['playwright', 'test', `--shard=${shard}/2`]);
    fs.cpSync(project.path('blobs'), project.path('all'), { recursive: true });
  }
  const shards = await readSubunit(
    Buffer.concat([project.bytes('shard-1.subunit'), project.bytes('shard-2.subunit')]),
  );
  expect(shards.outcomes).toEqual({
    'e2e/a.test.js.prints': 'success',
    'e2e/a.test.js.skips': 'skip',
    'e2e/a.test.js.prints~2': 'success',
    'e2e/a.test.js.skips~2': 'skip',
  });

  // On another machine. Before 1.60, only a config can say where the root is.
  const elsewhere = new Project({ 'merge.config.js': `module.exports = { testDir: 'e2e' };` });
  const config = minor < 60 ? ['-c', 'merge.config.js'] : [];
  const merge = [...MERGE, ...config];
  await elsewhere.run([...merge, project.path('all')]);
  const merged = await elsewhere.subunit('playwright.subunit');
  expect(merged.outcomes).toEqual(shards.outcomes);
  for (const id of ['e2e/a.test.js.prints', 'e2e/a.test.js.prints~2']) {
    const { start, stop } = shards.byId[id];
    expect(merged.byId[id]).toMatchObject({ start, stop, text: { stdout: 'hello\n' } });
  }
  expect(new Set(merged.tests.map(({ lane }) => lane)).size).toBe(minor < 60 ? 1 : 2);

  await elsewhere.run([...merge, '.']);
  expect((await elsewhere.subunit('playwright.subunit')).outcomes).toEqual({ [RUN]: OUTSIDE });
});

test.skipIf(minor < 62).concurrent('a filter does not renumber repeated ids', async () => {
  const project = projectWith('', {
    'a.test.js': `it('a.b', () => {}); describe('a', () => { it('b', { tag: '@late' }, () => {}); });`,
  });
  const { outcomes } = await runPlaywright(project, '--grep=@late');
  expect(outcomes).toEqual({ 'a.test.js.a.b~2': 'success' });
});

test.concurrent('a failed setup project blocks its dependents, and not its teardown', async () => {
  const setup = `it('logs in', () => { throw new Error('no login'); });`;
  const project = projectWithDependencies('', { 'setup.test.js': setup });
  const { outcomes, byId } = await runPlaywright(project, '--project=e2e');
  expect(outcomes).toEqual({
    'setup.setup.test.js.logs in': 'fail',
    'e2e.e2e.test.js.one': 'skip not-run',
    'e2e.e2e.test.js.two': 'skip not-run',
    'teardown.teardown.test.js.one': 'success',
    'teardown.teardown.test.js.two': 'success',
  });
  expect(byId['e2e.e2e.test.js.one'].text.reason).toContain('logs in');
});

test.concurrent('a global timeout interrupts one test and leaves the rest not run', async () => {
  const reporters = `['./clock.js'], ['testwire/playwright'], ['blob']`;
  const project = projectWith(`globalTimeout: 1e9, reporter: [${reporters}]`, {
    'a.test.js': `it('hangs', () => new Promise(() => {})); it('next', () => {});`,
    // The time is up once a test has begun, however slow the machine is.
    'clock.js': `let begun = false;
      const real = setTimeout;
      globalThis.setTimeout = (call, ms, ...rest) =>
        ms > 1e8 ? setInterval(() => begun && call(), 10) : real(call, ms, ...rest);
      module.exports = class { onTestBegin() { begun = true; } };`,
  });
  const { outcomes, byId } = await runPlaywright(project);
  expect(outcomes).toEqual({
    'a.test.js.hangs': 'fail interrupted',
    'a.test.js.next': 'skip not-run',
    [RUN]: OUTSIDE,
  });
  expect(byId['a.test.js.next'].text.reason).toMatch(/^Timed out waiting \S+ for the test suite/);
  expect((await mergeBlobs(project)).outcomes).toEqual(outcomes);
});

test.concurrent('a web server that fails is reported with what it printed', async () => {
  const project = projectWith(
    `webServer: { command: 'node server.js', port: ${await freePort()} }`,
    {
      ...PASSES,
      'server.js': `console.error('no ' + 'database'); process.exitCode = 3;`,
    },
  );
  const { outcomes, failureText } = await runPlaywright(project);
  expect(outcomes).toEqual({ [RUN]: OUTSIDE });
  expect(failureText).toMatch(/Exit code: 3[^]*no database/);
});

test.concurrent('a load error belongs to the test file that led to it', async () => {
  const project = new Project({
    'playwright.config.ts': `export default {
      reporter: [['testwire/playwright', { outputFile: '-' }]],
      projects: [{ name: 'web' }],
    };`,
    'helper.ts': `throw new Error('in the ' + 'helper');`,
    'a.spec.ts': `import './helper';`,
    'b.spec.mts': `import './missing.mts';`,
    'c (1).spec.ts': `let n: = 1;`,
  });
  const { bytes, stderr } = await project.run(['playwright', 'test']);
  expect((await readSubunit(bytes)).outcomes, stderr).toEqual({
    'web.a.spec.ts.__error__': OUTSIDE,
    'web.b.spec.mts.__error__': OUTSIDE,
    'web.c (1).spec.ts.__error__': OUTSIDE,
  });
  expect(stderr).toContain('in the helper');
});

test.concurrent('a run that a later reporter fails is not green', async () => {
  const project = projectWith(`reporter: [['testwire/playwright'], ['./strict.js']]`, {
    ...PASSES,
    'strict.js': `module.exports = class { onEnd() { return { status: 'failed' }; } };`,
  });
  const { outcomes } = await runPlaywright(project);
  expect(outcomes).toEqual({ 'a.test.js.passes': 'success', [RUN]: OUTSIDE });
});

describe.concurrent('beside a known failure, another reporter', () => {
  const FILES = {
    'a.test.js': `it('known', () => { throw new Error('boom'); }); it('passes', () => {});`,
    known: 'a.test.js.known',
  };
  const VETO = `({ status: 'failed' })`;
  const runWith = async (file, body) => {
    const exporting = file.endsWith('.js') ? 'module.exports =' : 'export default';
    const project = projectWith(`reporter: [['./${file}']]`, {
      ...FILES,
      [file]: `${exporting} class { ${body} };`,
    });
    const flags = ['--known', 'known', '--out', 'r.subunit'];
    const { code, stderr } = await project.testwire(['playwright', ...flags]);
    return { code, isRunAgain: stderr.includes('running whatever 1 known failure') };
  };

  test.for([
    ['always.js', `onEnd() { return ${VETO}; }`],
    ['always.mjs', `async onEnd() { return ${VETO}; }`],
    ['if-passed.ts', `onEnd(result: any) { if (result.status === 'passed') return ${VETO}; }`],
    ['field.js', `onEnd = () => ${VETO};`],
  ])('can still fail the run: %s', async ([file, body]) => {
    expect((await runWith(file, body)).code).toBe(1);
  });

  test('that looks at the result and agrees lets the run pass', async () => {
    const body = `onEnd(result) { console.log(result.status); }`;
    expect(await runWith('log.js', body)).toEqual({ code: 0, isRunAgain: true });
  });

  test('that has no say costs no second pass', async () => {
    expect(await runWith('quiet.mjs', `onEnd() {}`)).toEqual({ code: 0, isRunAgain: false });
  });
});

test.concurrent('a path in place of the options is refused', async () => {
  const project = projectWith(`reporter: [['testwire/playwright', 'out.subunit']]`, PASSES);
  const { outcomes, stderr, code } = await runPlaywright(project);
  expect(stderr).toBe(`testwire: the options must be an object, not 'out.subunit'\n`);
  expect([outcomes, code]).toEqual([{ [RUN]: OUTSIDE }, 1]);
});

test.concurrent('--list and --add-reporter write no report of their own', async () => {
  const reporter = `reporter: [['testwire/playwright', { outputFile: 'out.subunit' }]]`;
  const project = projectWith(reporter, PASSES);
  const again = minor < 63 ? [] : ['--add-reporter=testwire/playwright'];
  await project.run(['playwright', 'test', ...again]);
  expect((await project.run(['playwright', 'test', '--list'])).stdout).toContain('passes');
  expect((await project.subunit('out.subunit')).outcomes).toEqual({
    'a.test.js.passes': 'success',
  });
  expect(project.has('playwright.subunit')).toBe(false);
});

test.concurrent('in watch mode each run replaces the last, and leaving fails none', async () => {
  const project = projectWith('', {
    'a.test.js': `it('first', () => { throw new Error('no'); });`,
  });
  const env = { PWTEST_WATCH: '1' };
  // The harness closes a child's stdin, and watch mode reads its commands there.
  const script = 'tail -f keys | playwright test';
  project.write({ keys: '' });
  const { child, result } = project.start(['sh', '-c', script], { env });
  let printed = '';
  child.stdout.on('data', (chunk) => (printed += chunk));
  const runAll = async (summary) => {
    printed = '';
    fs.appendFileSync(project.path('keys'), '\r');
    await waitFor(() => summary.test(printed));
    return (await project.subunit('playwright.subunit')).outcomes;
  };

  await waitFor(() => printed.includes('Waiting for file changes'));
  expect(await runAll(/1 failed[^]*Waiting for/)).toEqual({ 'a.test.js.first': 'fail' });
  project.write({ 'a.test.js': `require('@playwright/test').test('first', () => {});` });
  expect(await runAll(/1 passed[^]*Waiting for/)).toEqual({ 'a.test.js.first': 'success' });
  killGroup(child, 'SIGTERM');
  await result;
  expect((await project.subunit('playwright.subunit')).failed).toBe(false);
});
