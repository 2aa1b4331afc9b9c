// The reporters and the commands, where Windows differs in its pipes, files and paths.
import { describe, expect, test } from 'vitest';
import { readSubunit } from '../support/read-subunit.js';
import { WindowsProject } from './windows-project.js';

const TESTS = `it('passes', () => {}); it('fails', () => { throw new Error('boom'); });`;
const OUTCOMES = { 'test/a.test.js.passes': 'success', 'test/a.test.js.fails': 'fail' };
const PLAYWRIGHT = `const { test: it } = require('@playwright/test');`;

const FRAMEWORKS = {
  mocha: { command: ['mocha'], files: { '.mocharc.json': '{ "reporter": "testwire/mocha" }' } },
  jest: {
    command: ['jest'],
    files: {
      'jest.config.js': `module.exports = { transform: {}, watchman: false, reporters: ['testwire/jest'] };`,
    },
  },
  playwright: {
    command: ['playwright', 'test'],
    files: {
      'playwright.config.js': `module.exports = { reporter: 'testwire/playwright' };`,
      'test/a.test.js': PLAYWRIGHT + TESTS,
    },
  },
};

describe.concurrent.each(Object.entries(FRAMEWORKS))('%s', (name, { command, files }) => {
  const project = () => new WindowsProject({ 'test/a.test.js': TESTS, ...files });

  test('has a reporter whose ids are those of other systems', async () => {
    const plain = project();
    const { code, stderr } = await plain.run(command);
    const { outcomes, failureText } = await plain.subunit(`${name}.subunit`);
    expect([code, outcomes], stderr).toEqual([1, OUTCOMES]);
    expect(failureText).toContain('boom');
  });

  test('runs a selection, and leaves the verdict to the reader of a pipe', async () => {
    const driven = project();
    driven.write({ ids: 'test/a.test.js.fails\r\n' });
    const { code, bytes, stderr } = await driven.testwire([name, '--load-list', 'ids']);
    const { outcomes, failureText } = await readSubunit(bytes);
    expect(outcomes, stderr).toEqual({ 'test/a.test.js.fails': 'fail' });
    expect(failureText).toContain('boom');
    expect(code).toBe(0);
  });
});

test.concurrent('the command fails when its stdout is a file, and lists', async () => {
  const project = new WindowsProject({ 'test/a.test.js': TESTS });
  const { code, bytes } = await project.testwire(['mocha'], { toFile: true });
  expect([code, (await readSubunit(bytes)).outcomes]).toEqual([1, OUTCOMES]);
  const listing = await project.testwire(['mocha', '--list']);
  expect((await readSubunit(listing.bytes)).listed).toEqual(Object.keys(OUTCOMES));
});

test.concurrent('a report that a reader holds open is still written', async () => {
  const project = new WindowsProject({
    'test/a.js': `it('reads', () => { require('fs').openSync('out.json', 'r'); });`,
  });
  const args = ['-R', 'testwire/mocha', '-O', 'brytonFile=out.json'];
  const { code, stderr } = await project.run(['mocha', ...args]);
  expect([code, stderr]).toEqual([0, '']);
  expect(project.json('out.json')).toMatchObject({ success: true, run_stats: { total_pass: 1 } });
});

test.concurrent("a report may lie in Playwright's own folder, and links with slashes", async () => {
  const project = new WindowsProject({
    'playwright.config.js': `module.exports = {
      reporter: [['testwire/playwright', { outputFile: 'test-results/out.subunit' }]],
    };`,
    'a.test.js': `${PLAYWRIGHT} it('attaches', async ({}, info) => {
      require('fs').writeFileSync(info.outputPath('shot.png'), Buffer.from([137, 0]));
      await info.attach('shot', { path: info.outputPath('shot.png') });
    });`,
  });
  const { code, stdout, stderr } = await project.run(['playwright', 'test']);
  const { outcomes } = await project.subunit('test-results/out.subunit');
  expect([code, outcomes], stdout + stderr).toEqual([0, { 'a.test.js.attaches': 'success' }]);

  const junit = await project.testwire(['convert', 'test-results/out.subunit', '--to', 'junit']);
  expect(junit.stdout).toMatch(/\[\[ATTACHMENT\|test-results\/[^\\\]]+\.png\]\]/);
});
