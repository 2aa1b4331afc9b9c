import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { killGroup, Project, waitFor } from '../support/project.js';
import { readSubunit } from '../support/read-subunit.js';

const OURS = ['mocha', '-R', 'testwire/mocha'];
const PARALLEL = ['--parallel', '--jobs=2'];

async function report(files, args = [], options = {}) {
  const project = new Project(files);
  const result = await project.run([...OURS, ...args], options);
  return { project, ...result, ...(await project.subunit('mocha.subunit')) };
}

async function driven(files, args = []) {
  const project = new Project(files);
  const result = await project.testwire(['mocha', ...args]);
  return { project, ...result, ...(await readSubunit(result.bytes)) };
}

describe.concurrent('the Mocha reporter', () => {
  test('runs the example', async () => {
    const project = Project.example('mocha');
    const { code, stdout } = await project.run(['mocha']);
    expect([code, stdout]).toEqual([0, expect.stringContaining('3 passing')]);
    const { outcomes } = await project.subunit('mocha.subunit');
    expect(Object.values(outcomes)).toEqual(['success', 'success', 'success', 'skip']);
  });

  test('takes -O, and runs the console reporter that it is given', async () => {
    const args = ['-O', 'tags=a:b,slug=true,consoleReporter=tap'];
    const { tests, stdout } = await report({ 'test/a.js': `it('x y', () => {});` }, args);
    expect(tests).toMatchObject([{ id: 'test/a.js.x_y', tags: ['a', 'b', 'worker-0'] }]);
    expect(stdout).toContain('ok 1 x y');
  });

  test('replaces a green report after a load error, which reaches the terminal', async () => {
    const { project } = await report({ 'test/a.mjs': `it('passes', () => {});` });
    project.write({ 'test/a.mjs': `import './gone.js';` });
    const { stderr, code } = await project.run([...OURS, '-O', 'consoleReporter=false']);
    const { outcomes } = await project.subunit('mocha.subunit');
    expect(outcomes).toEqual({ 'test/a.mjs.__error__': 'fail outside-test' });
    expect([code, stderr]).toEqual([1, expect.stringContaining('gone.js')]);
  });

  test('has a test on disk before its body runs, and shows a diff', async () => {
    const source = `
      it('looks', () => { require('fs').copyFileSync('mocha.subunit', 'during.subunit'); });
      it('differs', () => { throw Object.assign(new Error('no'), { expected: [1], actual: [2] }); });`;
    const { project, failureText } = await report({ 'test/a.js': source });
    const { outcomes } = await project.subunit('during.subunit');
    expect(outcomes['test/a.js.looks']).toBe('fail interrupted');
    expect(failureText).toContain('-   1\n+   2');
  });

  test('names the line that called process.exit', async () => {
    const source = `it('exits', () => {\n  process.exit(0);\n});`;
    const { failureText } = await report({ 'test/a.js': source });
    expect(failureText).toMatch(/after a call to process\.exit\(\)\n[^]*> 2 \|[^]*\n +at .*test\/a\.js:2:/);
  });

  test('completes its files under --exit, with timers left frozen', async () => {
    const source = `it('freezes', () => {
      setInterval(() => {}, 1000);
      for (const name of ['setTimeout', 'setImmediate', 'queueMicrotask']) globalThis[name] = () => {};
    });
    it('fails', () => { throw new Error('boom'); });`;
    const { outcomes, code, project } = await report({ 'test/a.js': source }, [
      '--exit',
      '-O',
      'brytonFile=b.json',
    ]);
    expect([code, Object.values(outcomes)]).toEqual([1, ['success', 'fail']]);
    expect(project.json('b.json').run_stats).toMatchObject({ total_pass: 1, total_fail: 1 });
  });

  test.for([
    ['--grep', `it('a', () => {}); it('b', () => {});`, ['--grep', 'b'], ['test/a.js.b']],
    ['.only', `it('a', () => {}); it.only('a', () => {});`, [], ['test/a.js.a~2']],
    [
      '--delay',
      `setTimeout(() => { it('a', () => {}); it.only('a', () => {}); run(); }, 50);`,
      ['--delay'],
      ['test/a.js.a~2'],
    ],
  ])('reports the tests that %s leaves', async ([, source, args, ids]) => {
    const { outcomes } = await report({ 'test/a.js': source }, args);
    expect(outcomes).toEqual(Object.fromEntries(ids.map((id) => [id, 'success'])));
  });

  test.for([
    ['--forbid-only', `it.only('a', () => {});`, /only/],
    ['--forbid-pending', `it('a');`, /Pending test forbidden/],
    ['--fail-zero', '', /No tests found/],
    ['--check-leaks', `it('a', () => { globalThis.leak = 1; });`, /leak/],
  ])('fails with %s', async ([flag, source, cause]) => {
    const { failureText, code } = await report({ 'test/a.js': source }, [flag]);
    expect(failureText).toMatch(cause);
    expect(code).not.toBe(0);
  });

  test('gives --parallel real lanes and times, and the outcomes of a serial run', async () => {
    // Each file waits for the other, so they cannot share a worker.
    const meet = (own, other) => `it('meets', async function () {
      this.timeout(0);
      require('fs').writeFileSync('${own}', '');
      while (!require('fs').existsSync('${other}')) await new Promise((go) => setTimeout(go, 10));
      await new Promise((go) => setTimeout(go, 50));
    });`;
    const files = {
      'test/a.js': `${meet('a', 'b')} describe('s', () => { before(() => { throw 'hook'; }); it('x', () => {}); });`,
      'test/b.js': `${meet('b', 'a')} it('flaky', function () { this.retries(1); if (!this.test.currentRetry()) throw new Error('once'); });`,
      'test/c.js': `throw new Error('load boom');`,
    };
    const { outcomes, byId } = await report(files, PARALLEL);
    expect(outcomes).toEqual({
      'test/a.js.meets': 'success',
      'test/a.js.s.x': 'skip not-run',
      'test/a.js.s.__error__': 'fail outside-test',
      'test/b.js.meets': 'success',
      'test/b.js.flaky': 'success flaky',
      'test/c.js.__error__': 'fail outside-test',
    });
    const [a, b] = [byId['test/a.js.meets'], byId['test/b.js.meets']];
    expect([a.lane, b.lane].sort()).toEqual(['worker-0', 'worker-1']);
    expect(Math.max(a.start, b.start)).toBeLessThan(Math.min(a.stop, b.stop));
  });

  test('replaces the report with each run of watch mode', async () => {
    const project = new Project({
      'test/a.js': `it('first', () => { throw new Error('boom'); });`,
    });
    const { child, result } = project.start([...OURS, '--watch']);
    let waits = 0;
    child.stderr.on('data', (chunk) => (waits += /waiting for changes/.test(chunk)));
    await waitFor(() => waits === 1);
    expect((await project.subunit('mocha.subunit')).outcomes).toEqual({
      'test/a.js.first': 'fail',
    });
    // In one step, or Mocha may run the file while it is empty.
    project.write({ next: `it('second', () => {});` });
    fs.renameSync(project.path('next'), project.path('test/a.js'));
    await waitFor(() => waits >= 2 && !project.bytes('mocha.subunit').includes('did not finish'));
    killGroup(child, 'SIGINT');
    await result;
    const { outcomes } = await project.subunit('mocha.subunit');
    expect(outcomes).toEqual({ 'test/a.js.second': 'success' });
  });

  test('works when a program calls Mocha, and then exits as it likes', async () => {
    const project = new Project({
      'a.js': `it('passes', () => {});`,
      'main.mjs': `import Mocha from 'mocha';
        const mocha = new Mocha({ reporter: 'testwire/mocha', reporterOptions: { slug: true } });
        mocha.addFile('a.js').run(() => process.exit(5));`,
    });
    expect((await project.run(['node', 'main.mjs'])).code).toBe(5);
    expect((await project.subunit('mocha.subunit')).outcomes).toEqual({ 'a.js.passes': 'success' });
  });
});

describe.concurrent('testwire mocha', () => {
  test("keeps the project's reporter, setup files and Node options", async () => {
    const { outcomes, stderr } = await driven({
      '.mocharc.json':
        '{ "reporter": "tap", "require": "./setup.js", "node-option": ["expose-gc"] }',
      'setup.js': 'globalThis.ready = true;',
      'test/a.js': `it('is set up', () => { gc(); require('assert')(ready); });`,
    });
    expect(outcomes).toEqual({ 'test/a.js.is set up': 'success' });
    expect(stderr).toContain('ok 1 is set up');
  });

  test('reports a --require that fails, which a reporter never hears of', async () => {
    const { failureText } = await driven({ 'test/a.js': '' }, ['--require', './gone.js']);
    expect(failureText).toContain('gone.js');
  });

  test('gives output to its test under --parallel', async () => {
    const files = { 'test/a.js': `it('says', () => { console.log('hello'); });`, 'test/b.js': '' };
    expect((await driven(files, PARALLEL)).tests).toMatchObject([{ text: { stdout: 'hello\n' } }]);
  });

  test('selects past .only, and with the root hooks of other files', async () => {
    const files = {
      'test/a.js': `it.only('a', () => {}); it('b', () => { require('assert')(globalThis.ready); });`,
      'test/z.js': `before(() => { globalThis.ready = true; });\nit('z', () => {});`,
      ids: 'test/a.js.b',
    };
    expect((await driven(files, ['--load-list', 'ids'])).outcomes).toEqual({
      'test/a.js.b': 'success',
    });
  });
});
