// How the page shows a Playwright run: files, attempts, source, pictures, steps and traces.
import fs from 'node:fs';
import { afterAll, expect } from 'vitest';
import { projectWith } from '../adapters/playwright-support.js';
import { Project } from '../support/project.js';
import { closeBrowser, convert, eventually, test } from '../html/support.js';

afterAll(closeBrowser);

const PIXEL = 'R0lGODlhAQABAIAAAAAAAP///ywAAAAAAQABAAACAkQBADs=';
const LINKED = /\.gif$/;

async function runProject() {
  const project = projectWith('', {
    'playwright.config.js': `module.exports = { retries: 1, workers: 1, reporter: 'testwire/playwright' };`,
    'a.test.js': `it('passes', () => {});`,
    'b.test.js': `it('comes first', () => {});
      describe('shop', () => it('looks right', async ({}, info) => {
        const attach = (name, file, contentType) => {
          require('node:fs').writeFileSync(info.outputPath(file), Buffer.from('${PIXEL}', 'base64'));
          info.attachments.push({ name, contentType, path: info.outputPath(file) });
        };
        for (const side of ['expected', 'actual', 'diff']) attach('shop-' + side + '.gif', side + '.gif', 'image/gif');
        if (info.retry) attach('trace', 'trace.zip', 'application/zip');
        await it.step('open', () => it.step('hidden detail', () => {}));
        await it.step('check', () => { ${'/* far to the right */ '.repeat(4)} expect('try ' + info.retry).toBe('done'); });
      }));`,
  });
  await project.run(['playwright', 'test']);
  await convert(project, 'playwright.subunit');
  return project;
}

let ran;
const project = () => (ran ??= runProject());
const widths = (all) => all.map((image) => image.naturalWidth);

test('tests are under their files, and a failure has a tab for each attempt', async ({ open }) => {
  const report = await open((await project()).path('report.html'), { mayFetch: LINKED });
  const { page, details } = report;
  const listed = () => page.locator('.group b, .row .id').allTextContents();

  const all = ['b.test.js', 'shop › looks right', 'comes first', 'a.test.js', 'passes'];
  await eventually(listed).toEqual(all);
  await page.locator('.group').first().click();
  expect(await listed()).toEqual(['b.test.js', 'a.test.js', 'passes']);
  await report.list.press('ArrowRight');
  expect(await listed()).toEqual(all);
  expect(await report.selected.textContent()).toBe('b.test.js:3 › shop › looks right');

  const values = () => details.locator('.expected, .received').allTextContents();
  expect(await values()).toEqual(['Expected: "done"\n', 'Received: "try 1"\n']);
  expect(await report.attachment('trace').locator('pre').textContent()).toMatch(
    /^npx playwright show-trace test-results\/\S+-retry1\/trace\.zip$/,
  );
  expect(await details.locator('.step .title').allTextContents()).toEqual([
    'open',
    'check',
    expect.stringMatching(/toBe/),
  ]);
  await details.locator('summary', { hasText: /^open/ }).click();
  await details.locator('.step', { hasText: 'hidden detail' }).waitFor();

  await report.tab('Attempt 1').click();
  expect(await values()).toContain('Received: "try 0"\n');
  expect(await report.attachment('trace').count()).toBe(0);
  await report.chart.press('ArrowRight');
  expect(await values()).toContain('Received: "try 1"\n');

  // From a server the trace has to be downloaded, and the command names what that saves.
  await report.serve((await project()).path('report.html'));
  const trace = report.attachment('trace');
  const file = await trace.getByRole('link').getAttribute('download');
  expect(file).toMatch(/^looks-right-attempt-2-\w+-trace\.zip$/);
  expect(await trace.locator('pre').textContent()).toBe(`npx playwright show-trace ${file}`);
});

test('linked pictures are compared, also after they move with the page', async ({ open }) => {
  const moved = new Project();
  fs.cpSync((await project()).dir, moved.dir, { recursive: true });
  const report = await open(moved.path('report.html'), { mayFetch: LINKED });
  const viewer = report.attachment('shop.gif');

  await eventually(() => viewer.locator('.slider img').evaluateAll(widths)).toEqual([1, 1]);
  expect(await viewer.locator('.slider img').last().getAttribute('src')).toContain(moved.dir);
  await viewer.getByRole('slider').fill('20');
  const clipOf = (node) => node.ownerDocument.defaultView.getComputedStyle(node).clipPath;
  expect(await viewer.locator('.slider > div').last().evaluate(clipOf)).toContain('20%');
  await report.tab('Diff').click();
  expect(await viewer.locator('img').getAttribute('src')).toMatch(/retry1\/diff\.gif$/);
});

test('on a phone, source scrolls to its caret, and Back closes the details', async ({ open }) => {
  const viewport = { width: 360, height: 640 };
  const report = await open((await project()).path('report.html'), { viewport, mayFetch: LINKED });
  const { page, details } = report;
  const address = page.url();

  await report.failures.click();
  const [culprit, caret] = ['.culprit', '.culprit + *'].map((line) => details.locator(line));
  expect((await culprit.boundingBox()).height).toBe((await caret.boundingBox()).height);
  expect(await details.locator('.code').evaluate((x) => x.scrollLeft)).toBeGreaterThan(360);

  await page.goBack();
  await eventually(() => details.isVisible()).toBe(false);
  await page.goForward();
  await eventually(() => details.isVisible()).toBe(true);
  await report.button('Close').click();
  await eventually(() => page.url()).toBe(address);
});
