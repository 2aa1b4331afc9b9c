// Our reporter inside those that run several others.
import { describe, expect, test } from 'vitest';
import { command, PARALLEL } from '../adapters/mocha-support.js';
import { Project } from '../support/project.js';

const OPTIONS = { slug: true, outputFile: 'out' };
const MULTI_REPORTERS = {
  option: 'configFile=wrapper.json',
  setup: { reporterEnabled: 'spec, testwire/mocha', testwireMochaReporterOptions: OPTIONS },
};
const MOCHA_MULTI = {
  option: 'mocha-multi=wrapper.json',
  setup: { spec: '-', 'testwire/mocha': { stdout: '-', options: OPTIONS } },
};

describe.concurrent.for([
  ['mocha-multi-reporters', MULTI_REPORTERS],
  ['cypress-multi-reporters', MULTI_REPORTERS],
  ['mocha-multi', MOCHA_MULTI],
])('inside %s', ([reporter, { option, setup }]) => {
  const create = (files) =>
    new Project({
      '.mocharc.json': JSON.stringify({ reporter, 'reporter-option': [option] }),
      'wrapper.json': JSON.stringify(setup),
      'test/a.js': `it('one test', () => {}); it('one test', () => { throw new Error('boom'); });`,
      ids: 'test/a.js.one_test',
      ...files,
    });
  const OUTCOMES = { 'test/a.js.one_test': 'success', 'test/a.js.one_test~2': 'fail' };

  test.for([[[]], [PARALLEL]])('reports with %j, and prints nothing', async ([args]) => {
    const project = create();
    const { stdout, stderr, code } = await project.run(['mocha', ...args]);
    expect([code, stderr, stdout.match(/\d passing/g)]).toEqual([1, '', ['1 passing']]);
    expect((await project.subunit('out')).outcomes).toEqual(OUTCOMES);
  });

  test('reports a file that does not load, if Mocha is told to require us', async () => {
    const project = create({ 'test/a.js': `require('./missing');` });
    await project.run(['mocha', '--require', 'testwire/mocha']);
    const { outcomes } = await project.subunit('out');
    expect(outcomes).toEqual({ 'test/a.js.__error__': 'fail outside-test' });
  });

  test('has the same ids under both commands', async () => {
    const project = create();
    expect((await command(project, ['mocha', ...PARALLEL])).outcomes).toEqual(OUTCOMES);
    const { outcomes } = await command(project, ['run', '--load-list', 'ids', '--', 'mocha']);
    expect(outcomes).toEqual({ 'test/a.js.one_test': 'success' });
  });

  test('refuses to list with --parallel and --no-attach, unless Mocha is told to require us', async () => {
    const list = ['run', '--no-attach', '--list', '--', 'mocha', ...PARALLEL];
    const { code, stderr } = await create().testwire(list);
    expect([code, stderr]).toEqual([2, expect.stringContaining('testwire mocha')]);
    const { listed } = await command(create(), [...list, '--require', 'testwire/mocha']);
    expect(listed).toEqual(Object.keys(OUTCOMES));
  });
});
