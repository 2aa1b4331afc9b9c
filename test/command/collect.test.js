// `testwire run --collect`. test/setups/workspace-languages.test.js tries it with real frameworks.
import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { Project } from '../support/project.js';

const junit = (inner = '') =>
  `<testsuite><testcase classname="c" name="t">${inner}</testcase></testsuite>`;
const FILES = { pass: junit(), fail: junit('<failure message="no"/>'), other: '<coverage/>' };
const ERROR = { 'run.__error__': 'fail outside-test' };

async function collect(script, flags = [], files = {}) {
  const project = new Project({ ...FILES, ...files });
  const args = ['run', '--collect', '**/*.xml', '--out', 'out.subunit', ...flags];
  const ending = await project.testwire([...args, '--', 'sh', '-c', script]);
  return { ...ending, ...(await project.subunit('out.subunit')), project };
}

describe.concurrent('--collect', () => {
  test('takes what the command wrote, and names older files, even if they were moved', async () => {
    const { code, outcomes, project } = await collect(
      'mv a.xml moved.xml; mkdir -p b/c; cp pass b/c/new.xml',
      ['--report', 'own.xml'],
      { 'a.xml': FILES.fail, 'old.xml': FILES.fail },
    );
    expect([code, outcomes]).toEqual([0, { 'c.t': 'success' }]);
    expect(project.read('own.xml')).toContain('did not write: moved.xml, old.xml');
    expect(fs.existsSync(project.path('old.xml'))).toBe(true);
  });

  test.for([
    ['finds only an older file', 'true', 'only the older old.xml'],
    ['finds what is no report', 'cp other new.xml', 'cannot read new.xml'],
  ])('fails if it %s', async ([, script, cause]) => {
    const { code, outcomes, failureText } = await collect(script, [], { 'old.xml': FILES.pass });
    expect([code, outcomes, failureText]).toEqual([1, ERROR, expect.stringContaining(cause)]);
  });

  test('fails for a failure in a file, or in the command, whatever the other says', async () => {
    const quiet = await collect('cp pass a.xml; cp fail b.xml');
    expect([quiet.code, quiet.outcomes]).toEqual([1, { 'c.t': 'success', 'c.t~run2': 'fail' }]);
    const loud = await collect('cp pass a.xml; exit 3');
    expect([loud.code, loud.outcomes]).toEqual([1, { 'c.t': 'success', ...ERROR }]);
  });

  test.for([
    ['a file of another name', 'cp pass c.xml', 0, 'success flaky', 'success'],
    ["another file's test of the same name", 'cp pass b.xml', 1, 'fail', 'success'],
  ])('retries into %s', async ([, second, status, first, other]) => {
    const script = `if [ -e a.xml ]; then ${second}; else cp fail a.xml; cp pass b.xml; exit 1; fi`;
    const { code, outcomes } = await collect(script, ['--retries', '1']);
    expect([code, outcomes]).toEqual([status, { 'c.t': first, 'c.t~run2': other }]);
  });

  test('lets no known failure cover what it kept from running', async () => {
    const script = 'cp fail a.xml; false && mocha';
    const { code, outcomes } = await collect(script, ['--known', 'known'], { known: 'c.t\n' });
    expect([code, outcomes['c.t']]).toEqual([1, 'xfail']);
  });

  test('passes with a known failure if the command does', async () => {
    const { code, outcomes } = await collect('cp fail a.xml', ['--known', 'known'], {
      known: 'c.t\n',
    });
    expect([code, outcomes]).toEqual([0, { 'c.t': 'xfail' }]);
  });

  test.for(['--list', '--load-list ids', '--split 1/2', '--rerun fail'])(
    'refuses %s',
    async (flags) => {
      const project = new Project({ ...FILES, ids: 'c.t\n' });
      const args = ['run', '--collect', '*.xml', ...flags.split(' '), '--', 'touch', 'ran'];
      const { code, stderr, stdout } = await project.testwire(args);
      expect([code, project.has('ran')]).toEqual([2, false]);
      expect(stderr + stdout).toContain(`cannot go with ${flags.split(' ')[0]}`);
    },
  );
});
