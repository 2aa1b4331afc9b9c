// What happens when Playwright renames something that it never promised.
import { describe, expect, test } from 'vitest';
import { canSelect, drive, projectWith, runPlaywright } from '../adapters/playwright-support.js';

/** A project in whose Playwright `name` is spelt otherwise, as far as others can see. */
function projectWithout(name, config = '') {
  const project = projectWith(config, {
    'a.test.js': `describe.serial('s', () => {
      it('first', () => trace('first'));
      it('second', ({}, info) => expect(info.retry).toBe(1));
    });`,
    'rename.js': `const { prototype } = require('node:module');
      const compile = prototype._compile;
      prototype._compile = function (source, file, ...rest) {
        const isTheirs = /[\\\\/]playwright[\\\\/]lib[\\\\/]/.test(file);
        const renamed = isTheirs ? source.replace(/\\b${name}\\b/g, 'renamed') : source;
        return compile.call(this, renamed, file, ...rest);
      };`,
  });
  const start = project.start.bind(project);
  const env = { NODE_OPTIONS: `--require ${JSON.stringify(project.path('rename.js'))}` };
  return Object.assign(project, {
    start: (command, options) => start(command, { ...options, env }),
  });
}

describe.skipIf(!canSelect).concurrent('without a private API', () => {
  test.each([
    ['_only', ['--list']],
    ['_getOnlyItems', [], ['a.test.js.s.first']],
    ['_addSuite', [], ['a.test.js.s.first']],
    ['webServers', [], ['a.test.js.s.first']],
  ])('%s: the command refuses, and no test runs', async (name, args, ids) => {
    const { code, stderr, ran } = await drive(projectWithout(name), args, ids);
    expect(stderr).toMatch(/Playwright 1\.\d+\.\d+ lacks /);
    expect([code, ran]).toEqual([2, []]);
  });

  test('_parallelMode: the reporter warns once, and a serial group is still right', async () => {
    const { outcomes, byId, stderr } = await runPlaywright(
      projectWithout('_parallelMode', 'retries: 1'),
    );
    expect(stderr.match(/Playwright 1\.\d+\.\d+ lacks Suite\._parallelMode/g)).toHaveLength(1);
    expect(outcomes).toEqual({
      'a.test.js.s.first': 'success',
      'a.test.js.s.second': 'success flaky',
    });
    expect(byId['a.test.js.s.first'].facts.attempts).toHaveLength(1);
  });
});
