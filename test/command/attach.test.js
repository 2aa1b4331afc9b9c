// Attaching: `testwire run` in a project that has changed no file, and what else it leaves alone.
import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { isAlive, Project, waitFor } from '../support/project.js';

const OUT = ['--out', 'r.subunit'];
const PASSES = { 'test/a.js': `it('one', () => {});` };
const manifest = (test) => JSON.stringify({ scripts: { test } });

async function run(files, command, { flags = [], ...options } = {}) {
  const project = new Project(files);
  const result = await project.testwire(['run', ...OUT, ...flags, '--', ...command], options);
  return { ...result, project, outcomes: (await project.subunit('r.subunit')).outcomes };
}

describe.concurrent('attaching', () => {
  test('gives configs and tests the process that they have without it', async () => {
    const seen = `JSON.stringify([process.env, process.argv, process.execArgv, require.main.filename])`;
    const project = new Project({
      '.mocharc.cjs': `require('fs').writeFileSync('config.json', ${seen});`,
      'test/a.js': `it('looks', () => require('fs').writeFileSync('test.json', ${seen}));`,
    });
    const look = async (...command) => {
      await project.run(command, { env: { NODE_OPTIONS: '--no-deprecation' } });
      return [project.json('config.json'), project.json('test.json')];
    };
    const plain = await look('mocha');
    expect(await look('testwire', 'run', ...OUT, '--', 'mocha')).toEqual(plain);
    expect((await project.subunit('r.subunit')).outcomes).toEqual({ 'test/a.js.looks': 'success' });
  });

  test('follows scripts that set NODE_OPTIONS, and names the package that it lost', async () => {
    const checks = `it('one', () => require('assert').equal(process.env.NODE_OPTIONS, '--no-warnings'));`;
    const { outcomes, stderr, code } = await run(
      {
        'package.json': '{ "workspaces": ["shell", "spawner", "hidden", "none"] }',
        'shell/package.json': manifest(
          `echo 'NODE_OPTIONS=x' && NODE_OPTIONS="--no-warnings" mocha`,
        ),
        'shell/test/a.js': checks,
        'spawner/package.json': manifest('node set.js'),
        'spawner/set.js': `require('child_process').spawn('mocha', {
          env: { ...process.env, NODE_OPTIONS: '--no-warnings' } });`,
        'spawner/test/a.js': checks,
        'hidden/package.json': manifest('./test.sh'),
        'hidden/test.sh': '#!/bin/sh\nNODE_OPTIONS=--no-warnings mocha',
        'hidden/test/a.js': checks,
        'none/package.json': manifest('echo nothing to test'),
      },
      ['npm', 'test', '--workspaces'],
    );
    expect([code, outcomes], stderr).toEqual([
      0,
      { 'shell.test/a.js.one': 'success', 'spawner.test/a.js.one': 'success' },
    ]);
    expect(stderr).toContain('\nNODE_OPTIONS=x\n');
    expect(new Set(stderr.match(/The script "test" in \S+/g))).toEqual(
      new Set(['The script "test" in hidden']),
    );
  });

  test('keeps the NODE_OPTIONS of an --env-file', async () => {
    const files = {
      '.env': 'NODE_OPTIONS="--require ./setup.js"',
      'setup.js': 'globalThis.isSetUp = true;',
      'test/a.js': `it('one', () => require('assert')(globalThis.isSetUp));`,
    };
    const { outcomes, stderr } = await run(files, [
      'node',
      '--env-file=.env',
      '../node_modules/.bin/mocha',
    ]);
    expect(outcomes, stderr).toEqual({ 'test/a.js.one': 'success' });
  });

  test('leaves alone a framework that a test starts, and a command that runs no tests', async () => {
    const files = {
      'test/a.js': `it('nests', function () { this.timeout(0);
        require('assert').match(String(require('child_process').execSync('mocha inner.js')), /1 passing/); });`,
      'inner.js': `it('inner', () => {});`,
    };
    const { outcomes, stderr } = await run(files, ['sh', '-c', 'mocha --version && mocha']);
    expect(outcomes, stderr).toEqual({ 'test/a.js.nests': 'success' });
  });

  test('hears only configured reporters with --no-attach', async () => {
    const script = 'mocha; mocha -R testwire/mocha -O prefix=named';
    const { outcomes } = await run(PASSES, ['sh', '-c', script], { flags: ['--no-attach'] });
    expect(outcomes).toEqual({ 'named.test/a.js.one': 'success' });
  });

  test('works from a path with spaces and quotes, and harms no process that outlives it', async () => {
    const project = new Project(PASSES);
    const home = project.path(`it's "a" place/testwire`);
    fs.cpSync(project.path('../node_modules/testwire'), home, { recursive: true });
    const script =
      'node -p "JSON.stringify(process.env)" > env.json; NODE_OPTIONS=--no-warnings mocha';
    await project.run(['node', `${home}/dist/cli-bin.js`, 'run', ...OUT, '--', 'sh', '-c', script]);
    expect((await project.subunit('r.subunit')).outcomes).toEqual({ 'test/a.js.one': 'success' });

    const env = project.json('env.json');
    expect(await project.run(['mocha'], { env })).toMatchObject({ code: 0, stderr: '' });
    expect(fs.existsSync(env.TESTWIRE_RUN)).toBe(false);
  });

  test('refuses the messages of a release that gave them no version', async () => {
    const old = `echo '{"type":"opened","framework":"mocha","pid":1}' > "$TESTWIRE_RUN/1-1-1.jsonl"`;
    const { code, stderr, outcomes } = await run({}, ['sh', '-c', old]);
    expect(stderr).toContain('are of versions that cannot work together');
    expect([code, outcomes]).toEqual([2, { 'run.__error__': 'fail outside-test' }]);
  });

  test('lets each round of watch mode replace the last, and keeps the other runs', async () => {
    const project = new Project({
      'once.js': `it('other', () => {});`,
      'test/a.js': `it('one', () => { throw new Error('boom'); });`,
    });
    const command = ['testwire', 'run', ...OUT, '--', 'sh', '-c', 'mocha once.js; mocha --watch'];
    const { child, result } = project.start(command);
    const outcomes = async () =>
      project.has('r.subunit') && (await project.subunit('r.subunit')).outcomes;
    await waitFor(async () => (await outcomes())['test/a.js.one'] === 'fail');
    project.write(PASSES);
    await waitFor(async () => (await outcomes())['test/a.js.one'] === 'success');
    child.kill('SIGINT');
    await result;
    expect(await outcomes()).toEqual({
      'once.js.other': 'success',
      'test/a.js.one': 'success',
      'run.__error__': 'fail outside-test',
    });
  });

  test('names the Vitest test that spins, and keeps the results before it', async () => {
    const project = new Project({
      'a.test.js': `it('one', () => {}); it('two', () => { throw new Error('boom'); });
        it('spins', () => { require('fs').writeFileSync('began', ''); for (;;); });
        it('four', () => {});`,
    });
    const { child, result } = project.start([
      'testwire',
      'run',
      ...OUT,
      '--',
      'vitest',
      '--globals',
    ]);
    await waitFor(() => project.has('began'));
    child.kill('SIGTERM');
    await result;
    const { outcomes, failureText } = await project.subunit('r.subunit');
    expect(outcomes).toMatchObject({
      'a.test.js.one': 'success',
      'a.test.js.two': 'fail',
      'a.test.js.spins': 'fail interrupted',
      'a.test.js.four': 'skip not-run',
    });
    expect(failureText).toContain('boom');
  });
});

// The flags of `script` are those of util-linux.
describe.concurrent.runIf(process.platform === 'linux')('on a terminal', () => {
  const HANGS = `require('fs').openSync('/dev/tty', 'r');
    let signals = 0;
    process.on('SIGINT', () => {
      require('fs').writeFileSync('signals', String(++signals));
      setTimeout(() => process.exit(1), 500);
    });
    require('fs').writeFileSync('pids', process.pid + ' ' + process.env.COMMAND);
    setInterval(() => {}, 1000);`;

  /** An interactive shell, since only one with job control lets Ctrl+Z stop a command. */
  async function typed() {
    const project = new Project({ 'hangs.js': HANGS });
    const { child, result } = project.start(['script', '-qec', 'sh -i', '/dev/null'], {
      typing: true,
    });
    const type = (keys) => child.stdin.write(keys);
    type(`testwire run --out r.subunit -- sh -c 'COMMAND=$PPID node hangs.js; true'\n`);
    await waitFor(() => project.has('pids') && project.read('pids'));
    const [tests, command] = project.read('pids').split(' ').map(Number);
    const leave = async () => {
      await waitFor(() => !isAlive(tests) && !isAlive(command));
      child.stdin.end('exit\n');
      await result;
    };
    return { project, type, tests, command, leave };
  }

  test('Ctrl+Z stops the tests, and Ctrl+C reaches them once', async () => {
    const { project, type, tests, leave } = await typed();
    const isStopped = () => /\) T/.test(fs.readFileSync(`/proc/${tests}/stat`, 'utf8'));
    type('\x1a');
    await waitFor(isStopped);
    type('fg\n');
    await waitFor(() => !isStopped());
    type('\x03');
    await leave();
    expect(project.read('signals')).toBe('1');
  });

  test('a signal to the command alone is passed on', async () => {
    const { project, command, leave } = await typed();
    process.kill(command, 'SIGINT');
    await leave();
    expect(project.read('signals')).toBe('1');
  });
});
