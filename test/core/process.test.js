// A run beside other runs, and the end of its process. Each program is a tiny adapter.
import { cpSync, readdirSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { MODULES, Project } from '../support/project.js';

function program(body, setup = {}) {
  return `import { startRun } from 'testwire';
    const start = (more) => startRun({ framework: 'demo', root: '.', ...${JSON.stringify(setup)}, ...more });
    const one = (run, title, outcome) => run.declare({ titles: [title] }).finish({ outcome, errors: outcome === 'failed' ? ['boom'] : [] });
    const whole = (title, outcome, more) => { const run = start(more); one(run, title, outcome); run.end(); run.close(); };
    ${body}`;
}

const reportsIn = (project) => readdirSync(project.dir).filter((name) => name.startsWith('demo.'));

test.concurrent('a run that finds its files in use writes beside them, and says so', async () => {
  const setup = { options: { brytonFile: 'demo.json' } };
  const project = new Project({
    'inner.mjs': program(`whole('inner', 'passed'); console.log(process.pid);`, setup),
    'outer.mjs': program(
      `const run = start();
      one(run, 'outer', 'failed');
      const { execFileSync } = await import('node:child_process');
      execFileSync(process.execPath, ['inner.mjs'], { stdio: 'inherit', env: {} });
      whole('same process', 'passed');
      console.log(process.pid);
      run.end();`,
      setup,
    ),
  });
  const { stdout, stderr } = await project.run(['node', 'outer.mjs']);
  const [inner, outer] = stdout.trim().split('\n');
  const outcomes = async (name) => (await project.subunit(name)).outcomes;
  expect(await outcomes('demo.subunit')).toEqual({ outer: 'fail' });
  expect(await outcomes(`demo.${inner}.subunit`)).toEqual({ inner: 'success' });
  expect(await outcomes(`demo.${outer}.subunit`)).toEqual({ 'same process': 'success' });
  expect([project.json('demo.json').success, project.json(`demo.${inner}.json`).success]).toEqual([
    false,
    true,
  ]);
  expect(stderr).toContain(`so this one writes ${project.path(`demo.${inner}.subunit`)}`);
});

test.concurrent("a killed run's claim does not block the next", async () => {
  const project = new Project({
    'killed.mjs': program(`start(); process.kill(process.pid, 'SIGKILL');`),
    'next.mjs': program(`whole('next', 'passed');`),
  });
  expect((await project.run(['node', 'killed.mjs'])).signal).toBe('SIGKILL');
  expect((await project.run(['node', 'next.mjs'])).stderr).toBe('');
  expect(reportsIn(project)).toEqual(['demo.subunit']);
  expect((await project.subunit('demo.subunit')).outcomes).toEqual({ next: 'success' });
});

test.concurrent.for([
  ['fails names those of the first', { embedded: true }, 1, /earlier run[^]*first\nboom/],
  ['passes has forgiven those of the first', { embedded: true }, 0, /^$/],
  ['watches forgets those of the first', { embedded: true, watching: true }, 1, /^$/],
])('of two runs, a program that %s', async ([, setup, status, text]) => {
  const body = `whole('first', 'failed'); whole('second', 'passed'); process.exitCode = ${status};`;
  const project = new Project({ 'main.mjs': program(body, setup) });
  expect((await project.run(['node', 'main.mjs'])).code).toBe(status);
  const { outcomes, failureText } = await project.subunit('demo.subunit');
  expect(outcomes.second).toBe('success');
  expect(failureText).toMatch(text);
});

test.concurrent.for([`'exit', 0`, `'SIGTERM', 'SIGTERM'`, `'SIGINT'`])(
  'process.emit(%s) in a test ends nothing',
  async (args) => {
    const body = `const run = start();
      setImmediate(() => { process.emit(${args}); one(run, 'later', 'passed'); run.end(); });`;
    const project = new Project({ 'main.mjs': program(body) });
    expect((await project.run(['node', 'main.mjs'])).code).toBe(0);
    expect((await project.subunit('demo.subunit')).outcomes).toEqual({ later: 'success' });
  },
);

test.concurrent('the stack of process.exit reaches the test, however deep the call', async () => {
  const body = `const dive = (depth) => (depth ? dive(depth - 1) : process.exit(0));
    start().declare({ titles: ['quits'] }).start();
    (function theTest() { dive(20); })();`;
  const project = new Project({ 'main.mjs': program(body) });
  await project.run(['node', 'main.mjs']);
  expect((await project.subunit('demo.subunit')).byId.quits.text.traceback).toMatch(
    /at theTest \(main\.mjs:/,
  );
});

test.concurrent(
  'an adapter has options of its own, and can take them from the environment',
  async () => {
    const body = `const ownOptions = { colour: { takes: 'red', accepts: (value) => value === 'red' } };
    whole('a [b]', 'passed', { ownOptions, optionsFromEnvironment: true });`;
    const project = new Project({ 'main.mjs': program(body) });
    const env = {
      TESTWIRE_COLOUR: 'red',
      TESTWIRE_SLUG: 'true',
      TESTWIRE_BRACKETS: 'braces',
      TESTWIRE_OUTPUT_FILE: '<rootDir>/out/a.subunit',
    };
    expect((await project.run(['node', 'main.mjs'], { env })).stderr).toBe('');
    expect((await project.subunit('out/a.subunit')).outcomes).toEqual({ 'a_{b}': 'success' });
    const { stderr } = await project.run(['node', 'main.mjs'], {
      env: { TESTWIRE_COLOUR: 'blue' },
    });
    expect(stderr).toContain(`the option "colour" takes red, not 'blue'`);
  },
);

test.concurrent(
  'two copies of testwire in one process both hear its last exit status',
  async () => {
    const project = new Project({
      'both.mjs': program(`const other = await import('./copy/dist/index.js');
      for (const run of [start(), other.startRun({ framework: 'other', root: '.' })]) {
        one(run, 'a', 'passed');
        run.end();
      }
      process.on('exit', () => { process.exitCode = 3; });`),
    });
    for (const name of ['package.json', 'dist']) {
      cpSync(path.join(MODULES, 'testwire', name), project.path(`copy/${name}`), {
        recursive: true,
      });
    }
    expect((await project.run(['node', 'both.mjs'])).code).toBe(3);
    for (const name of ['demo', 'other']) {
      expect((await project.subunit(`${name}.subunit`)).failureText).toContain(
        'exited with status 3',
      );
    }
  },
);
