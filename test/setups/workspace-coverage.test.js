// Coverage thresholds, which no part and no rerun of some tests can judge.
import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { Project } from '../support/project.js';

const MANUAL = fs.readFileSync(new URL('../../docs/splitting.md', import.meta.url), 'utf8');
const calling = (name) => `it('${name}', () => import('../lib.js').then((lib) => lib.${name}()));`;
const requiring = (name) => `it('${name}', () => { require('../lib.js').${name}(); });`;
const COMMONJS = 'exports.a = function a() {};\nexports.b = function b() {};\n';

const PROJECTS = {
  Vitest: (second) => ({
    'vitest.config.mjs': `export default { test: { globals: true, coverage: { thresholds: { functions: 100 } } } };`,
    'lib.js': 'export function a() {}\nexport function b() {}\n',
    'test/a.test.js': calling('a'),
    'test/b.test.js': calling(second),
  }),
  Jest: (second) => ({
    'jest.config.js': 'module.exports = { coverageThreshold: { global: { functions: 100 } } };',
    'lib.js': COMMONJS,
    'test/a.test.js': requiring('a'),
    'test/b.test.js': requiring(second),
  }),
  c8: (second) => ({
    '.c8rc.json': '{ "check-coverage": true, "functions": 100 }',
    'lib.js': COMMONJS,
    'test/a.test.js': requiring('a'),
    'test/b.test.js': requiring(second),
  }),
};

describe.concurrent.each(Object.keys(PROJECTS))("the manual's recipe for %s", (name) => {
  const lines = MANUAL.split(`# ${name}`)[1].split('```')[0].trimEnd().split('\n').slice(1);
  test.for([
    ['passes if the parts together meet the threshold', 'b', 0],
    ['fails if they do not', 'a', 1],
  ])('%s', async ([, second, status]) => {
    const project = new Project(PROJECTS[name](second));
    for (const PART of ['1/2', '2/2']) {
      const part = await project.run(['sh', '-ec', lines.slice(0, -1).join('\n')], {
        env: { PART },
      });
      expect(part.code, part.stderr).toBe(0);
    }
    const shown = await project.testwire([
      'show',
      '--complete',
      'part-1.subunit',
      'part-2.subunit',
    ]);
    expect([shown.code, shown.stdout]).toEqual([
      0,
      expect.stringMatching(/Nobody has judged .*threshold/),
    ]);
    const { code, stdout, stderr } = await project.run(['sh', '-ec', lines.at(-1)]);
    expect(code, stdout + stderr).toBe(status);
    if (status) expect(stdout + stderr).toMatch(/Coverage for functions \(50/);
  });
});

describe.concurrent('--retries under a wrapper with a threshold', () => {
  const FLAKY = `it('flaky', () => { const fs = require('fs');
    if (!fs.existsSync('flaked')) { fs.writeFileSync('flaked', ''); throw new Error('once'); } });`;
  test.for([
    ['c8', 'b', 0],
    ['c8', 'a', 1],
    ['nyc', 'b', 0],
    ['nyc', 'a', 1],
  ])('%s, with a second test that calls %s, exits with %i', async ([wrapper, second, status]) => {
    const project = new Project({ ...PROJECTS.c8(second), 'test/c.test.js': FLAKY });
    const command = [wrapper, '--check-coverage', '--functions=100', '--lines=0', 'mocha'];
    const flags = ['--retries', '1', '--out', 'r.subunit'];
    const { code, stderr } = await project.testwire(['run', ...flags, '--', ...command]);
    const { outcomes } = await project.subunit('r.subunit');
    expect([code, outcomes['test/c.test.js.flaky']], stderr).toEqual([status, 'success flaky']);
    expect(outcomes['run.__error__']).toBe(status ? 'fail outside-test' : undefined);
  });
});
