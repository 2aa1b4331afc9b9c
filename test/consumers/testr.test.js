// The everyday workflows of testr and stestr. `npm run test:versions` runs them on every framework.
import { describe, expect, test } from 'vitest';
import { idsFor, projectFor, sweptFrameworks, testFiles } from '../frameworks/index.js';
import { needs } from '../support/programs.js';

const boom = (broken) => (broken ? `throw new Error('boom');` : '');
const suite = (broken) => ({
  'a.test.js': `
    describe('s', () => {
      it('日本 passes', () => {});
      it('é breaks', () => { ${boom(broken)} });
    });
    describe('t', () => {
      afterAll(() => { ${boom(broken)} });
      it('has a hook', () => {});
    });`,
  'b.test.js': `it('other', () => {});`,
});
const IDS = [
  'a.test.js.s.\\u65e5\\u672c passes',
  'a.test.js.s.\\u00e9 breaks',
  'a.test.js.t.has a hook',
  'b.test.js.other',
];
const FAILED_BY_HOOK = { jest: 'a.test.js.__error__', playwright: 'a.test.js.t.has a hook' };

/** The lines of a listing, without the line in which testr shows its command. */
const linesOf = ({ stdout }) => stdout.match(/^(?!running=).+/gm)?.sort() ?? [];

async function trackedProject(framework, files) {
  const project = projectFor(framework, files, { options: null });
  await project.testwire(['init', framework.name]);
  // npx would double the time of each run. The example is run with it.
  project.write({ '.testr.conf': project.read('.testr.conf').replace(/npx (--no-install )?/, '') });
  const testr = (...args) => project.run(['testr', ...args]);
  await testr('init');
  return { project, testr };
}

describe.each(sweptFrameworks.filter((x) => !x.reporterOnly))('$name', (framework) => {
  test.concurrent('under testr: list-tests, run REGEX and run --parallel', async (context) => {
    needs(context, 'testr');
    const { testr } = await trackedProject(framework, suite(false));
    expect(linesOf(await testr('list-tests'))).toEqual(idsFor(framework, IDS).sort());
    expect((await testr('run', 'passes|other')).stdout).toMatch(/Ran 2 tests[^]*PASSED/);

    const { stdout, code } = await testr('run', '--parallel', '--concurrency=2');
    expect(stdout.match(/--load-list/g)).toHaveLength(2);
    expect(stdout).toMatch(/Ran 4 [^]*PASSED/);
    expect(code).toBe(0);
  });

  test.concurrent('under testr: a test, a hook and a file fail until fixed', async (context) => {
    needs(context, 'testr');
    const files = { ...suite(true), 'b.test.js': boom(true) };
    const { project, testr } = await trackedProject(framework, files);
    const failing = async () => linesOf(await testr('failing', '--list'));

    const brokenFile = idsFor(framework, 'b.test.js.__error__');
    expect((await testr('run')).code).toBe(1);
    expect(await failing()).toContain(brokenFile);

    project.write(testFiles(framework, suite(true)));
    await testr('run', '--failing');
    expect(await failing()).not.toContain(brokenFile);

    // Some frameworks gave up at the broken file, and only now get to the other faults.
    await testr('run');
    const hook = FAILED_BY_HOOK[framework.name] ?? 'a.test.js.t.__error__';
    expect(await failing()).toEqual(idsFor(framework, [IDS[1], hook]).sort());

    project.write(testFiles(framework, suite(false)));
    expect((await testr('run', '--failing')).stdout).toContain('PASSED');
    expect(await failing()).toEqual([]);
  });

  test.concurrent('under stestr', async (context) => {
    needs(context, 'stestr');
    const files = { ...suite(true), '.stestr.conf': '[DEFAULT]\ntest_path=.\n' };
    const project = projectFor(framework, files, { options: null });
    const env = { PYTHON: `testwire ${framework.name}` };
    const { stdout, code } = await project.run(['stestr', 'run', '--serial', 'passes|breaks'], {
      env,
    });
    expect(stdout).toMatch(/Passed: 1\n[^]*Failed: 1\n/);
    expect(stdout).toContain(`${idsFor(framework, 'a.test.js.s.日本 passes')} `);
    expect(code).toBe(1);
  });
});
