// `testwire run` around what projects really call: package managers, and a coverage tool.
import { describe, expect, test } from 'vitest';
import { needs } from '../support/programs.js';
import { Project } from '../support/project.js';

const id = (name, title) => `packages/${name}.test/price.test.js.price.${title}`;
const SHARED = 'is in whole cents';
const PASSES = {
  [id('api', 'includes tax')]: 'success',
  [id('api', SHARED)]: 'success',
  [id('old', SHARED)]: 'success',
  [id('web', 'has a currency')]: 'success',
  [id('web', SHARED)]: 'success',
};
const PNPM = ['pnpm', '--recursive', '--no-bail', 'test'];
const OUT = ['--out', 'results.subunit'];

/** The example, with a third framework, and a fault in the first of three tests that are named alike. */
function brokenWorkspace() {
  const project = Project.example('workspace');
  const source = 'packages/api/src/price.js';
  const healthy = project.read(source);
  project.write({
    [source]: healthy.replace('Math.round', ''),
    'packages/old/package.json': JSON.stringify({
      name: 'old',
      scripts: { test: 'cross-env NODE_OPTIONS=--experimental-vm-modules jest' },
    }),
    'packages/old/test/price.test.js': `describe('price', () => { it('${SHARED}', () => {}); });`,
  });
  return { project, mend: () => project.write({ [source]: healthy }) };
}

describe.concurrent('a workspace', () => {
  test.for([
    ['npm', ['npm', 'test']],
    ['pnpm', ['testwire', 'run', ...OUT, '--', ...PNPM]],
  ])('gives one report under %s', async ([, command]) => {
    const { project } = brokenWorkspace();
    const { code, stderr } = await project.run(command);
    const { outcomes, tests } = await project.subunit('results.subunit');
    expect([code, outcomes], stderr).toEqual([1, { ...PASSES, [id('api', SHARED)]: 'fail' }]);
    const lanes = [...new Set(tests.map(({ lane }) => lane))];
    expect(lanes).toEqual(['worker-0', 'worker-1', 'worker-2']);
  });

  test('has just the failed test rerun by testr', async (context) => {
    needs(context, 'testr');
    const { project, mend } = brokenWorkspace();
    const testr = async (...args) => (await project.run(['testr', ...args])).stdout;
    await testr('init');
    expect(await testr('run', '--parallel', '--concurrency=2')).toMatch(/Ran 5 tests[^]*FAILED/);
    expect(await testr('failing', '--list')).toBe(`${id('api', SHARED)}\n`);
    mend();
    expect(await testr('run', '--failing')).toMatch(/Ran 1 [^]*PASSED/);
    expect(await testr('failing', '--list')).toBe('');
  });

  test('is split, rerun and merged under pnpm', async () => {
    const { project, mend } = brokenWorkspace();
    const run = (...flags) => project.testwire(['run', ...flags, '--', ...PNPM]);
    for (const part of ['1/2', '2/2']) await run('--split', part, '--out', '{shard}.subunit');
    mend();
    const rerun = await run('--rerun', '1.subunit', '--rerun', '2.subunit', '--out', '3.subunit');
    expect(rerun.code, rerun.stderr).toBe(0);
    const reports = ['1.subunit', '2.subunit', '3.subunit'];
    await project.testwire(['convert', '--latest', '--complete', ...reports, ...OUT]);
    const { outcomes, failureText } = await project.subunit('results.subunit');
    expect(outcomes, failureText).toEqual({ ...PASSES, [id('api', SHARED)]: 'success flaky' });
  });

  test('is driven by stestr', async (context) => {
    needs(context, 'stestr');
    const project = Project.example('workspace');
    project.write({ '.stestr.conf': '[DEFAULT]\ntest_path=.\n' });
    const env = { PYTHON: 'testwire run -- npm test --workspaces' };
    const { stdout, code } = await project.run(['stestr', 'run', '--serial', 'cents'], { env });
    expect([code, stdout]).toEqual([0, expect.stringMatching(/Passed: 2\n[^]*Failed: 0\n/)]);
  });
});

test.concurrent.for(['c8', 'nyc'])(
  'a threshold that %s checks after Mocha fails the report',
  async (tool) => {
    const project = new Project({
      'lib.js': 'exports.unused = () => {\n  return 1;\n};\n',
      'test/a.js': `it('loads', () => { require('../lib.js'); });`,
    });
    const command = [tool, '--check-coverage', '--lines', '100', 'mocha'];
    const { code } = await project.testwire(['run', ...OUT, '--', ...command]);
    const { outcomes, failureText } = await project.subunit('results.subunit');
    expect(outcomes).toEqual({
      'test/a.js.loads': 'success',
      'run.__error__': 'fail outside-test',
    });
    expect([code, failureText]).toEqual([
      1,
      expect.stringContaining('does not meet global threshold'),
    ]);
  },
);
