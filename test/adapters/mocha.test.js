import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { killGroup, Project, waitFor } from '../support/project.js';
import { command, fileTimes, OURS, PARALLEL, report, touch } from './mocha-support.js';

const driven = (files, args = []) => command(files, ['mocha', ...args]);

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

  test('keeps its options when Mocha starts a second Node', async () => {
    const testwire = { outputFile: 'out', tags: ['a:b', 'c'], slug: true, consoleReporter: false };
    const project = new Project({
      '.mocharc.json': JSON.stringify({ testwire }),
      'test/a.js': `it('x y', () => {});`,
    });
    expect(await project.run([...OURS, '--expose-gc'])).toMatchObject({ stdout: '', stderr: '' });
    const { tests } = await project.subunit('out');
    expect(tests).toMatchObject([{ id: 'test/a.js.x_y', tags: ['a:b', 'c', 'worker-0'] }]);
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
    expect(failureText).toMatch(
      /after a call to process\.exit\(\)\n[^]*> 2 \|[^]*\n +at .*test\/a\.js:2:/,
    );
  });

  test('finds the line of a failure that has no frame', async () => {
    const source = [
      `describe('other', () => { it("it's late", () => {}); });`,
      `describe('slow', function () { this.timeout(1);`,
      `  it('it\\'s late', function () { this.timeout(0); });`,
      `  it("it's late", () => new Promise(() => {}));`,
      `  it('made ' + 'up', () => { throw 'text'; });`,
      `  after(() => new Promise(() => 'never'));`,
      `});`,
    ];
    const { byId } = await report({ 'test/a.js': source.join('\n') });
    expect(byId["test/a.js.slow.it's late~2"].text.traceback).toMatch(/Timeout[^]*> 4 \|/);
    expect(byId['test/a.js.slow.made up'].text.traceback).toContain('> 5 |');
    expect(byId['test/a.js.slow.__error__'].facts.line).toBe(6);
  });

  test('times each file with its loading and hooks, and ends it at once', async () => {
    const block = `Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 100);`;
    const { project, ...all } = await report({
      'test/a.js': `${block} it('root', () => { ${block} });
        describe('s', () => { after(() => { ${block} }); it('x', () => {}); });`,
      'test/b.js': `describe('t', () => {
        it('looks', () => { require('fs').copyFileSync('mocha.subunit', 'during.subunit'); });
      });`,
    });
    expect(Object.keys(fileTimes(all))).toEqual(['test/a.js', 'test/b.js']);
    expect(fileTimes(await project.subunit('during.subunit'))['test/a.js']).toBeGreaterThan(295);
  });

  test('gives a test to the file that declares it, through whichever `it`', async () => {
    const { outcomes } = await report({
      'test/a.js': `module.exports = { kept: it, keptSuite: describe };`,
      'test/b.js': `const { kept, keptSuite } = require('./a.js');
        kept('x', () => {}); keptSuite('s', () => kept('y', () => {}));`,
    });
    expect(Object.keys(outcomes)).toEqual(['test/b.js.x', 'test/b.js.s.y']);
  });

  test('is not misled by an exit event, a link to the root, or a run that a test starts', async () => {
    const project = new Project({
      'real/.mocharc.json': '{ "reporter": "testwire/mocha", "timeout": 0 }',
      'real/inner.js': `it('inner', () => {});`,
      'real/a.js': `it('differs', () => require('assert').equal(41, 42, 'wrong total'));
        it('emits', () => { process.emit('exit', 0); });
        it('nests', () => { require('child_process').execFileSync('mocha', ['inner.js']); });`,
    });
    fs.symlinkSync('real', project.path('link'));
    await project.run(['mocha', project.path('link/a.js')], { cwd: 'link' });
    const { outcomes, failureText } = await project.subunit('real/mocha.subunit');
    expect(outcomes).toEqual({
      'a.js.differs': 'fail',
      'a.js.emits': 'success',
      'a.js.nests': 'success',
    });
    expect(failureText).toMatch(/- 42\n\+ 41/);
  });

  test('works as a subclass with options of its own, also when a file does not load', async () => {
    const project = new Project({
      '.mocharc.json': '{ "reporter": "./mine.js" }',
      'mine.js': `module.exports = class extends require('testwire/mocha') {
        constructor(runner, config) { super(runner, { ...config, reporterOptions: { outputFile: 'mine' } }); }
      };`,
      'test/a.js': `it('passes', () => {});`,
    });
    expect((await project.run(['mocha'])).stdout).toContain('1 passing');
    expect((await project.subunit('mine')).outcomes).toEqual({ 'test/a.js.passes': 'success' });
    project.write({ 'test/a.js': `throw new Error();` });
    await project.run(['mocha']);
    const { outcomes } = await project.subunit('mine');
    expect(outcomes).toEqual({ 'test/a.js.__error__': 'fail outside-test' });
    expect(project.has('mocha.subunit')).toBe(false);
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
    const { outcomes, byId, tests } = await report(files, PARALLEL);
    expect(outcomes).toEqual({
      'test/a.js.meets': 'success',
      'test/a.js.s.x': 'skip not-run',
      'test/a.js.s.__error__': 'fail outside-test',
      'test/b.js.meets': 'success',
      'test/b.js.flaky': 'success flaky',
      'test/c.js.__error__': 'fail outside-test',
    });
    expect(Object.keys(fileTimes({ tests })).sort()).toEqual(['test/a.js', 'test/b.js']);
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

  test.for([
    ['exits when the tests end', `run('good.js').on('end', () => process.exit(0));`, /^$/],
    [
      'fails for an earlier run',
      `run('bad.js', (failures) => run('good.js', () => (process.exitCode = failures)));`,
      /bad\.js\.fails[^]*boom/,
    ],
  ])('agrees with a program that %s', async ([, program, failure]) => {
    const project = new Project({
      'good.js': `it('passes', () => {});`,
      'bad.js': `it('fails', () => { throw new Error('boom'); });`,
      'main.js': `const Mocha = require('mocha').default ?? require('mocha');
        const run = (file, then) => new Mocha({ reporter: 'testwire/mocha' }).addFile(file).run(then);
        ${program}`,
    });
    await project.run(['node', 'main.js']);
    const { outcomes, failureText } = await project.subunit('mocha.subunit');
    expect(outcomes['good.js.passes']).toBe('success');
    expect(failureText).toMatch(failure);
  });
});

describe.concurrent('Mocha under testwire run', () => {
  const files = {
    '.mocharc.json': '{ "reporter": "testwire/mocha", "require": "./fixtures.js" }',
    'fixtures.js': `exports.mochaGlobalSetup = () => { ${touch('set-up')} };`,
    'test/a.mjs': `it('a', () => {}); it('a', () => {});`,
    'test/b.js': `${touch('b-loaded')} it('b', () => { ${touch('b-ran')} });`,
    ids: 'test/a.mjs.a~2',
  };

  test('lists and selects, also with --parallel', async () => {
    const mocha = ['--', 'mocha', ...PARALLEL];
    const { project, listed, code } = await command(files, ['run', '--list', ...mocha]);
    expect([code, listed]).toEqual([0, ['test/a.mjs.a', 'test/a.mjs.a~2', 'test/b.js.b']]);
    expect(['set-up', 'b-ran'].filter((file) => project.has(file))).toEqual([]);

    fs.rmSync(project.path('b-loaded'));
    const { outcomes } = await command(project, ['run', '--load-list', 'ids', ...mocha]);
    expect(outcomes).toEqual({ 'test/a.mjs.a~2': 'success' });
    expect([project.has('set-up'), project.has('b-loaded')]).toEqual([true, false]);
  });
});

describe.concurrent('testwire mocha', () => {
  test("keeps the project's reporter, setup files, Node options and arguments", async () => {
    const files = {
      '.mocharc.json':
        '{ "reporter": "tap", "require": "./setup.js", "node-option": ["expose-gc"] }',
      'setup.js': 'globalThis.ready = true;',
      'test/a.js': `it('is set up', () => { gc(); require('assert')(ready); console.log(process.argv.slice(1).join()); });`,
    };
    const { outcomes, stderr } = await driven(files, ['--target=staging']);
    expect(stderr).toMatch(/mocha[\w.]*,--target=staging\n/);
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
