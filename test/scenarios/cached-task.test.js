// What a run does inside a task that Turborepo or Nx may store. test/setups has the real ones.
import { describe, expect, test } from 'vitest';
import { idsFor, projectFor, sweptFrameworks } from '../frameworks/index.js';
import { Project } from '../support/project.js';

const FILES = { 'a.test.js': `describe('s', () => { it('x', () => {}); });` };
const FRAMEWORKS = sweptFrameworks.filter(({ reporterOnly }) => !reporterOnly);
const env = { TURBO_HASH: '0123' };

describe.concurrent.for(FRAMEWORKS)('$name in a task of a task runner', (framework) => {
  const report = `${framework.name}.subunit`;
  const run = (project, ...flags) =>
    project.testwire(['run', '--out', 'out', ...flags, '--', ...framework.command], { env });

  test('writes the file of a configured reporter too, with its own ids', async () => {
    const project = projectFor(framework, FILES);
    const id = idsFor(framework, 'a.test.js.s.x');
    await run(project, '--prefix', 'all');
    expect((await project.subunit('out')).outcomes).toEqual({ [`all.${id}`]: 'success' });
    expect((await project.subunit(report)).outcomes).toEqual({ [id]: 'success' });
  });

  test('writes none where no config names the reporter', async () => {
    const project = projectFor(framework, FILES, { options: null });
    expect([(await run(project)).code, project.has(report)]).toEqual([0, false]);
  });
});

test.concurrent('the named reporter of node --test writes its file too', async () => {
  const project = new Project({ 'a.test.js': `require('node:test')('x');` });
  const command = ['node', '--test', '--test-reporter=testwire/node'];
  await project.testwire(['run', '--prefix', 'all', '--', ...command], { env });
  expect((await project.subunit('node.subunit')).outcomes).toEqual({ 'a.test.js.x': 'success' });
});

test.concurrent('a task whose report fails does not exit with 0', async () => {
  const project = new Project({
    'a.test.js': `const { test } = require('node:test');\ntest('x', () => process.exit(0));`,
  });
  const command = ['sh', '-c', 'node --test; echo $? > status'];
  await project.testwire(['run', '--', ...command], { env: { NX_TASK_HASH: '1' } });
  expect(project.read('status')).toBe('1\n');
  await project.testwire(['run', '--', ...command]);
  expect(project.read('status')).toBe('0\n');
});
