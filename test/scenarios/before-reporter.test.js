// Failures that come before any reporter is loaded, and so leave its last report on disk.
import { describe, expect, test } from 'vitest';
import { projectFor, sweptFrameworks } from '../frameworks/index.js';

const FILES = {
  'a.test.js': `it('passes', () => {});`,
  'throws.cjs': `throw new Error('early ' + 'boom');`,
  'setup.cjs': `module.exports = () => { throw new Error('setup ' + 'boom'); };`,
};

/** By framework, the name of each case, its arguments, its cause, and whose failure it is. */
const CASES = {
  jest: [
    ['global setup fails', ['--globalSetup=./setup.cjs'], 'setup boom', 'jest'],
    ['the environment is missing', ['--env=missing-environment'], 'missing-environment'],
    ['no tests are found', ['no-such-file'], 'No tests found', 'jest'],
  ],
  mocha: [['a module of --require fails', ['--require=./throws.cjs'], 'early boom']],
  playwright: [
    ['--project names no project', ['--project=gone'], '"gone" not found', 'playwright'],
  ],
};

async function expectFailure(project, command, cause, owner = 'run') {
  project.write({ 'run.subunit': 'the last report' });
  const { code, stderr } = await project.testwire([
    'run',
    '--out',
    'run.subunit',
    '--',
    ...command,
  ]);
  const { outcomes, failureText } = await project.subunit('run.subunit');
  expect([code, outcomes], stderr).toEqual([1, { [`${owner}.__error__`]: 'fail outside-test' }]);
  expect(failureText).toContain(cause);
}

describe.concurrent.each(sweptFrameworks)('under testwire run, $name', (framework) => {
  const config = Object.keys(framework.config({}, '{}')).find((x) => /conf|rc\./.test(x));

  test.runIf(config)('fails when its config is broken', async () => {
    const project = projectFor(framework, FILES);
    project.write({ [config]: FILES['throws.cjs'] });
    await expectFailure(project, framework.command, 'early boom');
  });

  for (const [name, args, cause, owner] of CASES[framework.name] ?? []) {
    test(`fails when ${name}`, () =>
      expectFailure(projectFor(framework, FILES), [...framework.command, ...args], cause, owner));
  }
});
