// Karma in real browsers.
import fs from 'node:fs';
import { expect, test } from 'vitest';
import { needs } from '../support/programs.js';
import { driveKarma, karmaProject, runKarma } from '../adapters/karma-project.js';

const PNG = Buffer.from('\x89PNG', 'latin1');

const DRAWS = `it('draws', () => {
  const canvas = document.createElement('canvas');
  canvas.getContext('2d').fillRect(0, 0, 9, 9);
  __karma__.info({ attachment: { name: 'screenshot', body: canvas.toDataURL() } });
  fail('looks wrong');
});`;

test('two browsers have a route and a lane each, and link a screenshot', async (context) => {
  needs(context, 'chromium');
  const project = karmaProject('jasmine', { 'a.test.js': DRAWS }, { browsers: ['One', 'Two'] });
  const { report, code, said } = await runKarma(project);

  const { tests } = report;
  expect(tests.map((x) => `${x.route} ${x.id} ${x.outcome}`).sort(), said).toEqual([
    'One draws fail',
    'Two draws fail',
  ]);
  expect(tests.map((x) => x.lane).sort()).toEqual(['worker-0', 'worker-1']);
  expect(fs.readFileSync(tests[0].text.screenshot).subarray(0, 4)).toEqual(PNG);
  expect(code).toBe(1);
});

test('the command prefixes ids, selects in one browser, and embeds', async (context) => {
  needs(context, 'chromium');
  const project = karmaProject('jasmine', { 'a.test.js': DRAWS }, { browsers: ['jsdom', 'One'] });
  const { report, stderr } = await driveKarma(project, ['--attachments', 'embed'], ['One.draws']);

  expect(report.outcomes, stderr).toEqual({ 'One.draws': 'fail' });
  const [{ files, mimeTypes }] = report.tests;
  expect([mimeTypes.screenshot, files.screenshot.subarray(0, 4)]).toEqual(['image/png', PNG]);
});

test('a page that reloads fails the running test', async (context) => {
  needs(context, 'chromium');
  const source = `
    it('first', () => {});
    it('reloads', (done) => { location.reload(); });
    it('third', () => {});`;
  const project = karmaProject('mocha', { 'a.test.js': source }, { browsers: ['One'] });
  const { report, code, said } = await runKarma(project);

  expect(report.outcomes, said).toEqual({
    first: 'success',
    reloads: 'fail interrupted',
    third: 'skip not-run',
    'karma.__error__': 'fail outside-test',
  });
  expect(report.byId.reloads.text.traceback).toContain('full page reload');
  expect(code).toBe(1);
});
