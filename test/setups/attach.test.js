// Each framework's own command behind an npm script, with no reporter in its config.
import { describe, expect, test } from 'vitest';
import { Project } from '../support/project.js';
import { readSubunit } from '../support/read-subunit.js';

const TESTS = `it('passes', () => {}); it('fails', () => { throw new Error('boom'); });`;
const LOOKS = `it('sees nothing of testwire', () => {
  const seen = JSON.stringify([Object.keys(process.env), process.env.NODE_OPTIONS, process.execArgv]);
  if (/TESTWIRE|preload/.test(seen)) throw new Error(seen);
});`;
const KARMA = `module.exports = (config) => config.set({ frameworks: ['jasmine'], files: ['a.test.js'],
  browsers: ['jsdom'], listenAddress: '127.0.0.1', hostname: '127.0.0.1', port: 0 });`;

// The script, what the framework itself prints, a command that runs no tests, and other files.
const PROJECTS = {
  vitest: ['vitest run --globals', /2 passed/, 'vitest list --globals'],
  jest: ['jest', /1 failed, 2 passed/, 'jest --listTests'],
  mocha: ['mocha a.test.js', /2 passing/, 'mocha --version'],
  karma: [
    'karma start --single-run',
    /Executed 2 of 2/,
    'karma --version',
    { 'karma.conf.js': KARMA, 'a.test.js': TESTS },
  ],
  playwright: [
    'playwright test',
    /2 passed/,
    'playwright test --list',
    { 'a.test.js': `const it = require('@playwright/test').test; ${TESTS} ${LOOKS}` },
  ],
};

describe.concurrent.each(Object.entries(PROJECTS))('%s', (name, [script, own, idle, files]) => {
  const project = new Project({
    'package.json': JSON.stringify({ scripts: { test: `${idle} && ${script}` } }),
    'a.test.js': TESTS + LOOKS,
    ...files,
  });
  const id = (title) => (name === 'karma' ? title : `a.test.js.${title}`);
  const outcomes = { [id('passes')]: 'success', [id('fails')]: 'fail' };
  if (name !== 'karma') outcomes[id('sees nothing of testwire')] = 'success';
  async function run(...flags) {
    const { bytes, stderr } = await project.testwire(['run', ...flags, '--', 'npm', 'test']);
    return { stderr, ...(await readSubunit(bytes)) };
  }

  test('is reported, listed and selected, and prints as usual', async () => {
    const whole = await run();
    expect(whole.outcomes, whole.stderr).toEqual(outcomes);
    expect(whole.stderr).toMatch(own);
    expect((await run('--list')).listed.sort()).toEqual(Object.keys(outcomes).sort());
    project.write({ ids: id('passes') });
    expect((await run('--load-list', 'ids')).outcomes).toEqual({ [id('passes')]: 'success' });
  });
});
