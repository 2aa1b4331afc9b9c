// `testwire playwright`, in set-ups that cost too much for every run of the tests.
import { once } from 'node:events';
import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import {
  bodies,
  canSelect,
  drive,
  freePort,
  projectWith,
  projectWithDependencies,
} from '../adapters/playwright-support.js';
import { EXHAUSTIVE } from '../support/depth.js';
import { isAlive, Project, waitFor } from '../support/project.js';

const TEARDOWN = ['teardown one', 'teardown two'];

async function projectWithServer(files) {
  const port = await freePort();
  const url = `http://127.0.0.1:${port}`;
  const webServer = { command: 'node server.js', url, reuseExistingServer: true, timeout: 100_000 };
  return projectWith(`webServer: ${JSON.stringify(webServer)}`, {
    'server.js': `require('node:http')
      .createServer((_, response) => response.end())
      .listen(${port}, '127.0.0.1', () => require('node:fs').writeFileSync('listening', '' + process.pid));`,
    ...files,
  });
}

test.concurrent('runs a TypeScript and ES module project from another folder', async () => {
  const project = Project.example('playwright');
  const options = { cwd: 'src' };
  const args = ['playwright', '--format=text', '-c', '../playwright.config.ts', '-g', '@smoke'];
  const { stdout, stderr, code } = await project.testwire(args, options);
  expect(stdout, stderr).toContain('1 passed');
  // The configured `list` reporter.
  expect(stderr).toContain('lead to their target');
  expect([code, project.has('playwright.subunit')]).toEqual([0, false]);
});

test.concurrent('adds no console reporter, and passes on what tests print', async () => {
  const project = projectWith('reporter: undefined', {
    'a.test.js': `it('prints', () => console.log('reporter ' + process.env.PW_TEST_REPORTER));`,
  });
  expect((await drive(project, [])).stderr).toBe('reporter undefined\n');
});

test.concurrent('a listing obeys .only, and starts no reporter, setup or server', async () => {
  const project = projectWithDependencies(
    `reporter: [['json', { outputFile: 'own.json' }]], globalSetup: './boom.js',
    webServer: { command: 'node boom.js', port: ${await freePort()} }`,
    {
      'boom.js': `throw new Error('boom');`,
      'e2e.test.js': `it('one', () => {}); describe.only('s', () => { it('two', () => {}); });`,
    },
  );
  const { listed, ran, code, stderr } = await drive(project, ['--list']);
  expect(listed.sort(), stderr).toEqual([
    'e2e.e2e.test.js.s.two',
    ...['setup', 'teardown'].flatMap((x) => [`${x}.${x}.test.js.one`, `${x}.${x}.test.js.two`]),
  ]);
  expect([code, bodies(ran), project.has('own.json')]).toEqual([0, [], false]);
});

test.concurrent('refuses UI mode, and names a config that fails', async () => {
  const project = projectWith(`retries: 'many'`, {});
  const refused = await drive(project, ['--ui']);
  expect([refused.code, refused.stderr]).toEqual([2, expect.stringContaining('UI mode')]);
  expect((await drive(project, [])).failureText).toContain('config.retries must be');
});

test.concurrent('SIGTERM ends the web server too', async () => {
  const project = await projectWithServer({
    'a.test.js': `it('hangs', () => { trace('started'); return new Promise(() => {}); });`,
  });
  const { child, result } = project.start(['testwire', 'playwright']);
  await waitFor(() => project.has('trace'));
  child.kill('SIGTERM');
  expect((await result).signal).toBe('SIGTERM');
  await waitFor(() => !isAlive(Number(project.read('listening'))));
});

test.skipIf(canSelect)('--load-list names the version that it needs', async () => {
  const { code, stderr } = await drive(projectWithDependencies(), [], ['unit.unit.test.js.one']);
  expect(stderr).toMatch(/--load-list needs Playwright 1\.62 or later, and this project has 1\./);
  expect(code).toBe(2);
});

describe.skipIf(!canSelect).concurrent('--load-list', () => {
  test('runs a test of a dependency alone, with or without normalize', async () => {
    const id = 'setup.setup.test.js.two';
    const project = projectWithDependencies('', { 'same.cjs': 'module.exports = (x) => x;' });
    for (const args of [[], ['--normalize=same.cjs']]) {
      const { outcomes, ran, stderr } = await drive(project, args, [id]);
      expect(outcomes, stderr).toEqual({ [id]: 'success' });
      expect(bodies(ran)).toEqual(['setup two', ...TEARDOWN]);
    }
  });

  test('loads and runs no dependency under --no-deps', async () => {
    const { ran } = await drive(projectWithDependencies(), ['--no-deps'], ['e2e.e2e.test.js.one']);
    expect([...new Set(ran)]).toEqual(['load e2e', 'e2e one']);
  });

  test('reports setup that fails, and no outcome for the test that it blocks', async () => {
    const setup = `it('logs in', () => { throw new Error('no login'); });`;
    const project = projectWithDependencies('', { 'setup.test.js': setup });
    const { outcomes } = await drive(project, [], ['e2e.e2e.test.js.one']);
    expect(outcomes).toEqual({ 'setup.setup.test.js.logs in': 'fail' });
  });

  test('picks one repeat despite .only, and clears the error of a file that is now empty', async () => {
    const project = projectWith(`repeatEach: 3, projects: [{ name: 'web' }]`, {
      'a.test.js': `it('t', ({}, info) => trace('repeat ' + info.repeatEachIndex));
        it.only('focused', () => trace('focused'));`,
      'b.test.js': '',
    });
    const { outcomes, ran } = await drive(
      project,
      [],
      ['web.a.test.js.t~3', 'web.b.test.js.__error__'],
    );
    expect(outcomes).toEqual({
      'web.a.test.js.t~3': 'success',
      'web.b.test.js.__error__': 'success outside-test',
    });
    expect(ran).toEqual(['repeat 2']);
    expect(fs.readdirSync(project.path('test-results'))).toEqual([]);
  });

  test('shares a web server and the output folder with other selections', async () => {
    const project = await projectWithServer({
      'a.test.js': `for (const title of ['one', 'two']) it(title, async ({ request }, info) => {
        await expect(await request.get(info.config.webServer.url)).toBeOK();
        require('node:fs').writeFileSync(info.outputPath('shot.png'), title);
        await info.attach('shot', { path: info.outputPath('shot.png') });
      });`,
    });
    const titles = ['one', 'two'];
    const runs = await Promise.all(titles.map((x) => drive(project, [], [`a.test.js.${x}`])));
    expect(runs.map(({ failureText }) => failureText)).toEqual(['', '']);
    expect(runs.map(({ tests }) => fs.readFileSync(tests[0].text.shot, 'utf8'))).toEqual(titles);
  });

  test('waits for the web server of another run, but not for one that was already up', async () => {
    const project = await projectWithServer({
      'a.test.js': `it('hangs', () => { trace('started'); return new Promise(() => {}); });
        it('passes', () => {});`,
    });
    const select = (id) =>
      project.start(['testwire', 'playwright', '--load-list=-', '--exit-code'], { input: id });
    const first = select('a.test.js.hangs');
    await waitFor(() => project.has('trace'));
    const second = select('a.test.js.passes');
    await once(second.child.stderr, 'data');
    first.child.kill('SIGTERM');
    expect(await second.result).toMatchObject({
      code: 0,
      stderr: expect.stringMatching(/^testwire: waiting for another run's web server on port/),
    });

    fs.rmSync(project.path('trace'));
    fs.rmSync(project.path('listening'));
    const server = project.start(['node', 'server.js']);
    await waitFor(() => project.has('listening'));
    const third = select('a.test.js.hangs');
    await waitFor(() => project.has('trace'));
    expect(await select('a.test.js.passes').result).toMatchObject({ code: 0, stderr: '' });
    for (const { child } of [third, server]) child.kill('SIGTERM');
    await Promise.all([first.result, third.result, server.result]);
  });

  test.runIf(EXHAUSTIVE)('takes 50,000 ids', async () => {
    // Skipped tests reach no worker, which keeps this affordable.
    const source = `for (let n = 0; n < 501; n++) it.skip('t' + n, () => {});`;
    const files = Array.from({ length: 100 }, (_, index) => `f${index}.test.js`);
    const project = projectWith('', Object.fromEntries(files.map((file) => [file, source])));
    const ids = files.flatMap((file) => Array.from({ length: 500 }, (_, n) => `${file}.t${n + 1}`));
    project.write({ 'ids.txt': ids.join('\n') });
    await project.testwire(['playwright', '--load-list=ids.txt', '--out=out.subunit']);
    const { tests } = await project.subunit('out.subunit');
    expect(tests.map(({ id }) => id).sort()).toEqual(ids.sort());
  });
});

test.concurrent('the config and the tests see the process that Playwright gives them', async () => {
  const project = projectWith('', {
    'a.test.js': `it('looks', ({}, { config }) => {
      const names = Object.keys(process.env).filter((name) => /^(PW|PLAYWRIGHT|TESTWIRE)/.test(name));
      trace(JSON.stringify([config.argv?.slice(2), process.execArgv, names.sort()]));
    });`,
  });
  await project.run(['playwright', 'test', '--grep=looks']);
  const own = project.read('trace').trim();
  expect((await drive(project, ['--grep=looks'])).ran).toEqual([own]);
});

test.concurrent('a config that is reached through a link changes no id or line', async () => {
  const project = projectWith('', { 'a.test.js': `\nit('t', () => {});` });
  fs.symlinkSync(project.dir, `${project.dir}-link`, 'junction');
  const args = ['-c', `${project.dir}-link/playwright.config.js`];
  expect((await drive(project, args)).tests).toMatchObject([
    { id: 'a.test.js.t', facts: { line: 3 } },
  ]);

  project.write({ 'b.test.js': `\nthrow new Error('no');`, 'c.test.ts': 'let n: = 1;' });
  const { outcomes, failureText } = await drive(project, args);
  expect(Object.keys(outcomes)).toEqual(['b.test.js.__error__', 'c.test.ts.__error__']);
  expect(failureText.match(/^> \d+ \|/gm)).toHaveLength(2);
  expect(failureText).not.toContain('testwire');
});
