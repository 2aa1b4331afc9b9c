// The rest of what testr and stestr offer. None of it depends on the framework, so Mocha stands in.
import { describe, expect, test } from 'vitest';
import { needs, PYTHON } from '../support/programs.js';
import { Project } from '../support/project.js';

const SUITE = {
  'test/a.js': `it('one', () => {}); it('two', () => new Promise((done) => setTimeout(done, 400)));`,
  'test/b.js': `it('three', () => {});`,
};
const IDS = ['test/a.js.one', 'test/a.js.two', 'test/b.js.three'];
const LOG_PROCESS = `afterEach(function () {
  require('fs').appendFileSync(process.env.HOME + '/log', JSON.stringify(
    { test: this.currentTest.title, pid: process.pid, cwd: process.cwd() }) + '\\n');
});`;

const logOf = (project) => project.read('log').trim().split('\n').map(JSON.parse);

async function tracked(context, files, { command = 'testwire mocha', more = '' } = {}) {
  needs(context, 'testr');
  const project = new Project(files);
  await project.testwire(['init', 'mocha']);
  const config = project.read('.testr.conf').replace(/npx .*testwire mocha/, command);
  project.write({ '.testr.conf': config + more });
  const testr = async (...args) => {
    const { stdout, stderr } = await project.run(['testr', ...args]);
    return stdout + stderr;
  };
  await testr('init');
  return { project, testr };
}

describe.concurrent('testr', () => {
  test('runs the example as it is committed', async (context) => {
    needs(context, 'testr');
    const project = Project.example('testr');
    await project.run(['testr', 'init']);
    expect((await project.run(['testr', 'run'])).stdout).toMatch(/Ran 4 tests[^]*PASSED/);
  });

  test('--isolated gives each test a process, and slowest has real times', async (context) => {
    const { project, testr } = await tracked(context, { ...SUITE, 'test/log.js': LOG_PROCESS });
    await testr('run', '--isolated');
    expect(new Set(logOf(project).map(({ pid }) => pid)).size).toBe(3);
    await testr('run');
    expect(await testr('slowest')).toMatch(/-\ntest\/a\.js\.two +(0\.(39|[4-9])|[1-9])/);
  });

  test('group_regex keeps the tests of a file in one process', async (context) => {
    const { project, testr } = await tracked(context, { ...SUITE, 'test/log.js': LOG_PROCESS });
    await testr('run', '--parallel', '--concurrency=3');
    const pids = Object.fromEntries(logOf(project).map(({ test, pid }) => [test, pid]));
    expect([pids.one === pids.two, pids.one === pids.three]).toEqual([true, false]);
  });

  test('--until-failure stops at the run that fails', async (context) => {
    const source = `it('wears out', () => {
      require('fs').appendFileSync('runs', '.');
      require('assert').ok(require('fs').readFileSync('runs').length < 3);
    });`;
    const { project, testr } = await tracked(context, { 'test/a.js': source });
    expect(await testr('run', '--until-failure')).toMatch(/PASSED[^]*PASSED[^]*FAILED/);
    expect(project.read('runs')).toBe('...');
  });

  test('--analyze-isolation names the polluter', async (context) => {
    const source = `
      it('is innocent', () => {});
      it('pollutes', () => { globalThis.dirty = true; });
      it('is innocent too', () => {});
      it('suffers', () => { require('assert').ok(!globalThis.dirty); });`;
    const { testr } = await tracked(context, { 'test/a.js': source });
    await testr('run');
    expect(await testr('run', '--analyze-isolation')).toMatch(
      /^test\/a\.js\.suffers +test\/a\.js\.pollutes$/m,
    );
  });

  test('filter_tags leaves tagged tests uncounted', async (context) => {
    const files = { 'test/a.js': `it('passes', () => {}); it('is skipped');` };
    const { project, testr } = await tracked(context, files, { more: 'filter_tags=setup\n' });
    expect(await testr('run')).toMatch(/Ran 2 tests/);
    const { stdout } = await project.run(['testr', 'run'], { env: { TESTWIRE_TAGS: 'setup' } });
    expect(stdout).toMatch(/^Ran tests in/m);
  });

  test('keeps a Python and a JavaScript suite in one repository', async (context) => {
    const python = (passes) =>
      `import unittest\nclass T(unittest.TestCase):\n  def test_it(self): self.assertTrue(${passes})\n`;
    const files = {
      'test/a.js': `it('breaks', () => { throw new Error('boom'); }); it('passes', () => {});`,
      'test_py.py': python('False'),
      'both.sh': `#!/bin/sh\ntestwire mocha --format subunit "$@" && ${PYTHON} -B -m subunit.run "$@" test_py`,
    };
    const { project, testr } = await tracked(context, files, { command: './both.sh' });
    project.write({
      '.testr.conf': project.read('.testr.conf').replace(' --format subunit --ascii', ''),
    });
    expect(await testr('run')).toMatch(/Ran 3 tests[^]*failures=2/);

    project.write({ 'test_py.py': python('True') });
    expect(await testr('run', '--failing')).toMatch(/Ran 2 /);
    expect(await testr('failing', '--list')).toBe('test/a.js.breaks\n');
  });

  test('spreads a suite over two copies of the project', async (context) => {
    const files = {
      ...SUITE,
      'test/log.js': LOG_PROCESS,
      'provision.sh':
        '#!/bin/sh\nfor n in $(seq $1); do d=$(mktemp -d "$PWD/copy-XXX"); cp -r test "$d"; echo "$d"; done',
    };
    const more = [
      'instance_provision=./provision.sh $INSTANCE_COUNT',
      'instance_execute=cd $INSTANCE_ID && $COMMAND',
      'instance_dispose=rm -r $INSTANCE_IDS',
    ].join('\n');
    const { project, testr } = await tracked(context, files, { more });
    expect(await testr('run', '--parallel', '--concurrency=2')).toMatch(/Ran 3 tests[^]*PASSED/);

    const folders = new Set(logOf(project).map(({ cwd }) => cwd));
    expect([...folders]).toEqual(Array(2).fill(expect.stringContaining('/copy-')));
    const { bytes } = await project.run(['testr', 'last', '--subunit']);
    const { stdout } = await project.run(['subunit-ls'], { input: bytes });
    expect(stdout.trim().split('\n').sort()).toEqual(IDS);
  });
});

test('stestr takes lists and a worker file, and keeps a history', async (context) => {
  needs(context, 'stestr');
  const project = new Project({
    ...SUITE,
    '.stestr.conf': '[DEFAULT]\ntest_path=.\n',
    'include.txt': 'a\\.js # the first file\n',
    'exclude.txt': 'two\n',
    'workers.yaml': '- worker:\n  - one\n  - three\n- worker:\n  - two\n',
  });
  const env = { PYTHON: 'npx testwire mocha' };
  const stestr = async (...args) => (await project.run(['stestr', ...args], { env })).stdout;
  const ran = (text) => text.match(/^\{\d\} \S+/gm).sort();

  const lists = ['--include-list', 'include.txt', '--exclude-list', 'exclude.txt'];
  expect(ran(await stestr('run', ...lists))).toEqual(['{0} test/a.js.one']);
  expect(ran(await stestr('run', '--worker-file', 'workers.yaml'))).toEqual([
    '{0} test/a.js.one',
    '{0} test/b.js.three',
    '{1} test/a.js.two',
  ]);
  expect(await stestr('history', 'list')).toMatch(/\| 0 +\| True[^]*\| 1 +\| True/);
});
