// What happens when a later Jest renames something private. The renaming is done as Jest loads.
import { expect, test } from 'vitest';
import { drive, jestProject, mark, takeMarks, wrap } from '../support/jest-project.js';

/** Jest reads some of its own files with `fs`, and Node reads the rest with it too. */
function projectWithRenamed(folder, pattern, replacement) {
  const project = jestProject({
    'a.test.js': `
      beforeAll(() => { ${mark('hook')} });
      it('one', () => { ${mark('one')} });
      it('two', () => { ${mark('two')} throw new Error('no'); });`,
    'rename.cjs': `
      const fs = require('fs');
      const { readFileSync } = fs;
      fs.readFileSync = (file, ...rest) => {
        const content = readFileSync(file, ...rest);
        if (!${folder}.test(String(file))) return content;
        const renamed = String(content).replace(${pattern}, '${replacement}');
        return typeof content === 'string' ? renamed : Buffer.from(renamed);
      };`,
  });
  const env = { NODE_OPTIONS: '--require ./rename.cjs' };
  return { project, env };
}

const CIRCUS = /jest-circus.build/;

test.concurrent.for([
  ['handleTestEvent', CIRCUS, /handleTestEvent/g, 'onTestEvent'],
  ['the event run_start', CIRCUS, /'run_start'/g, '"run_begin"'],
  ['the tree of tests', CIRCUS, /rootDescribeBlock/g, 'rootBlock'],
  ["a test's mode", CIRCUS, /\bmode\b/g, 'manner'],
  ['BufferedConsole.write', /jest.console.build/, /(?<=static |BufferedConsole\.)write/g, 'add'],
])('without %s, a selection runs nothing and a run warns', async ([, ...renaming]) => {
  const { project, env } = projectWithRenamed(...renaming);
  const selection = await drive(project, [], ['a.test.js.one'], { env });
  expect(selection.stderr).toMatch(/testwire: Jest \d+\.\d+\.\d+ lacks/);
  expect([selection.code, takeMarks(project)]).toEqual([2, []]);

  const { report, stderr } = await drive(project, [], undefined, { env });
  expect(report.outcomes).toEqual({ 'a.test.js.one': 'success', 'a.test.js.two': 'fail' });
  expect(stderr.match(/testwire: Jest \d+\.\d+\.\d+ lacks/g)).toHaveLength(1);
});

test.concurrent.for([
  ['handleTestEvent', CIRCUS, /handleTestEvent/g, 'onTestEvent'],
  ["the runner's config", /jest-runner.build/, /_globalConfig/g, '_settings'],
  ['runTests', /(jest-runner|jest.core).build/, /\brunTests\(/g, 'runFiles('],
])('without %s, a listing through the reporter runs nothing', async ([, ...renaming]) => {
  const { project } = projectWithRenamed(...renaming);
  const command = ['env', 'NODE_OPTIONS=--require ./rename.cjs', 'jest'];
  const { code, stderr } = await wrap(project, ['--list', '--no-attach'], undefined, command);
  expect(stderr).toMatch(/lacks|cannot list/);
  expect([code, takeMarks(project)]).toEqual([2, []]);
});

test.concurrent('the command runs nothing if Jest reads its config in another way', async () => {
  const pattern = /(?<=exports\.|_jestConfig\(\)\.)readConfigs\b(?: = readConfigs)?/g;
  const { project, env } = projectWithRenamed(/(jest-config|jest.core).build/, pattern, 'other$&');
  project.write({
    'rename.cjs': `${project.read('rename.cjs')} require('jest-config').readConfigs = () => {};`,
  });
  const { code, stderr } = await drive(project, ['--list'], undefined, { env });
  expect(stderr).toContain('lacks a replaceable readConfigs');
  expect([code, takeMarks(project)]).toEqual([2, []]);
});
