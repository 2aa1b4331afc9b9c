// The page that `testwire convert --to html` writes, driven in Chromium.
import fs from 'node:fs';
import { pathToFileURL } from 'node:url';
import { afterAll, describe, expect } from 'vitest';
import { Project } from '../support/project.js';
import { closeBrowser, convert, eventually, reportOf, streamOf, test } from '../html/support.js';

afterAll(closeBrowser);

const MARKUP = `</script><!--<script><img src=x onerror=alert(1)><b id="injected">&amp;`;
const SVG = '<svg xmlns="http://www.w3.org/2000/svg" onload="alert(1)"></svg>';
const GIF_OF_ONE_PIXEL = Buffer.from('R0lGODlhAQABAIAAAAAAAP///ywAAAAAAQABAAACAkQBADs=', 'base64');

describe('text from tests', () => {
  test('stays text, in a real run with markup in titles and errors', async ({ open }) => {
    const project = new Project({
      'test/a.js': `const markup = ${JSON.stringify(MARKUP)};
        it('passes', () => {});
        it(markup, () => { console.log('said ' + markup); throw new Error(markup); });
        it('wobbles', function () {
          this.retries(1);
          if (this.test.currentRetry() === 0) throw new Error('first try');
        });
        it('waits');`,
    });
    const input = '<i>&amp;.subunit';
    await project.testwire(['mocha', '--tag', '<u>tag', '--out', input]);
    const report = await open(await convert(project, input));
    const { page } = report;

    expect(await page.title()).toBe(`Failed · ${input}`);
    expect(await report.totals.allTextContents()).toEqual([
      '1 failed',
      '1 flaky',
      '1 passed',
      '1 skipped',
    ]);
    expect(await page.locator('main h2').allTextContents()).toEqual([
      'Failures',
      'Timeline',
      'Tests',
    ]);
    const withoutLine = async (locator) => (await locator.textContent()).replace(/:\d+ ›/, ' ›');
    expect(await withoutLine(report.failures)).toBe(`test/a.js › ${MARKUP}Error: ${MARKUP}`);
    expect(await withoutLine(report.selected)).toBe(`test/a.js › ${MARKUP}`);
    expect(await report.attachment('traceback').textContent()).toContain(`Error: ${MARKUP}\n`);
    expect(await report.attachment('stdout').locator('pre').textContent()).toBe(`said ${MARKUP}\n`);
    expect(await page.locator('.tags button').allTextContents()).toContain('<u>tag');
    expect(await page.locator('#injected, img, i, u').count()).toBe(0);

    await report.ids.getByText('wobbles').click();
    expect(await report.attachment('traceback').textContent()).toContain('first try');
    expect(await report.details.textContent()).toMatch(/^Flaky.*Attempt 1.*Attempt 2/);

    // Were markup to get in after all, the page's policy would not let it run.
    const file = project.path('tampered.html');
    const intruder = '<script>alert(1)</script><video src="data:,"></video>';
    fs.writeFileSync(file, project.read('report.html').replace('<body>', `<body>${intruder}`));
    const { trouble } = await open(file);
    await eventually(() => trouble.join('\n')).toMatch(/media-src/);
    expect(trouble.splice(0).join('\n')).toMatch(/^(?![^]*alert: )[^]*script-src/);
  });

  test('is shown, linked or offered for download, and never run or read', async ({ open }) => {
    const project = new Project({ 'my notes #1.txt': 'not for the page' });
    const files = {
      stderr: '\x1b[31mred\x1b[0m \x07',
      page: ['text/html', MARKUP],
      drawing: ['image/svg+xml', SVG],
      disguised: ['image/png', SVG],
      screenshot: ['image/GIF; name=x', GIF_OF_ONE_PIXEL],
      notes: project.path('my notes #1.txt'),
      'linked picture': project.path('picture.png'),
      'linked page': project.path('report.html'),
      script: 'javascript:alert(1)',
      stdout: `first\n${'line\n'.repeat(100_000)}last`,
    };
    project.write({ 'run.subunit': streamOf([{ id: 'a', status: 'fail', files }]) });
    const report = await open(await convert(project, 'run.subunit'));
    const textOf = (name) => report.attachment(name).locator('pre').textContent();

    expect(await textOf('stderr')).toBe('red \\u0007');
    for (const name of ['script', 'linked page']) expect(await textOf(name)).toBe(files[name]);
    expect([await textOf('page'), await textOf('drawing')]).toEqual([MARKUP, SVG]);
    const links = report.details.locator('a:not([download])');
    expect(await links.evaluateAll((all) => all.map(({ href }) => href))).toEqual(
      [files.notes, files['linked picture']].map((file) => pathToFileURL(file).href),
    );
    expect(project.read('report.html')).not.toContain('not for the page');

    const widths = (all) => all.map((image) => image.complete && image.naturalWidth);
    await eventually(() => report.details.locator('img').evaluateAll(widths)).toEqual([0, 1]);
    await report.attachment('screenshot').getByRole('button').click();
    expect(await report.page.getByRole('dialog', { name: 'screenshot' }).isVisible()).toBe(true);
    await report.press('Escape');

    const output = await report.attachment('stdout').textContent();
    expect(output).toMatch(/first\n[^]*440,010 more characters[^]*last$/);
    expect(await report.download('stdout')).toEqual(['stdout.txt', files.stdout]);
  });
});

describe('a run on two workers', () => {
  const python = 'Traceback (most recent call last):\n  File "a.py", line 1\nKeyError: coupon\n';
  const on = (worker, start, stop, ...tags) => ({
    start,
    stop,
    tags: [`worker-${worker}`, ...tags],
  });
  const RESULTS = [
    { id: 'cart.adds', ...on(0, 0, 3000, 'smoke') },
    { id: 'pay.by card', ...on(1, 0, 4000, 'smoke-slow') },
    {
      id: 'cart.totals',
      ...on(0, 3000, 5000, 'timeout'),
      status: 'fail',
      files: { traceback: python },
    },
    { id: 'pay.by cheque', ...on(1, 4500, 4500, 'todo'), status: 'skip' },
    { id: 'pay.refunds', ...on(1, 5000, 10_000), status: 'xfail' },
    {
      id: 'cart.empties',
      ...on(0, 5000, 5500, 'flaky'),
      files: { 'traceback-attempt-1': 'Error: late' },
    },
  ];
  let file;
  const run = () => (file ??= reportOf(RESULTS));

  test('can be searched, filtered and sorted', async ({ open }) => {
    const report = await open(await run());
    const { page, search } = report;
    const listed = async () => (await report.ids.allTextContents()).join();
    const choose = (name) => page.locator('.choice', { hasText: name }).click();

    expect(await report.failures.textContent()).toBe('cart.totalsTimed outKeyError: coupon');
    expect(await listed()).toMatch(/^cart.totals,cart.empties,cart.adds,.*cheque$/);
    await page.getByLabel('Order').selectOption('Slowest first');
    expect(await listed()).toMatch(/^pay.refunds,pay.by card,cart.adds,/);

    await search.fill('COUPON');
    expect(await listed()).toBe('cart.totals');
    await search.fill('by pay');
    expect(await listed()).toBe('pay.by card,pay.by cheque');
    await choose('Skipped 1');
    expect(await listed()).toBe('pay.by cheque');
    await eventually(() => report.paintedAt('failed')).toBe(null);
    await choose('Flaky 0');
    expect(await report.list.textContent()).toBe('No test matches.');

    await search.fill('');
    await choose('Passed 2');
    await report.ids.getByText('cart.adds').click();
    await report.button('smoke').click();
    expect([await search.inputValue(), await listed()]).toEqual(['tag:smoke', 'cart.adds']);

    await page.reload();
    expect(await report.selected.textContent()).toBe('cart.adds');
  });

  test('has a timeline that zooms, pans and selects', async ({ open }) => {
    const report = await open(await run());
    const { page, chart } = report;
    const range = () => report.range.textContent();

    await eventually(range).toBe('0 to 10s');
    const [failed, flaky, xfail] = await Promise.all(
      ['failed', 'flaky', 'xfail'].map((kind) => report.paintedAt(kind)),
    );
    expect(flaky.x).toBeGreaterThan(failed.x);
    expect(xfail.y - flaky.y).toBeGreaterThan(20);
    await chart.hover({ position: xfail });
    expect(await page.getByRole('tooltip').textContent()).toBe('pay.refunds5s');
    await chart.click({ position: await report.paintedAt('skipped') });
    expect(await report.selected.textContent()).toBe('pay.by cheque');

    await chart.dblclick({ position: flaky });
    await eventually(range).toBe('4s to 6.5s');
    await report.button('Zoom out').click();
    await eventually(range).toBe('2.75s to 7.75s');
    await chart.hover();
    await page.mouse.down();
    await page.mouse.move(1200, (await chart.boundingBox()).y + 40, { steps: 2 });
    await page.mouse.up();
    await eventually(range).toBe('0 to 5s');
    expect(await report.selected.textContent()).toBe('cart.empties');

    await report.button('Whole run').click();
    await chart.hover({ position: { x: 5, y: 40 } });
    await page.keyboard.down('Control');
    await page.mouse.wheel(0, -240);
    await eventually(range).toBe('0 to 2.5s');
  });

  test('works by keyboard alone', async ({ open }) => {
    const report = await open(await run());
    const after = async (...keys) => (await report.press(...keys), report.selected.textContent());
    const focused = () => report.page.locator(':focus').getAttribute('aria-label');

    for (let tabs = 0; tabs < 6; tabs++) await report.press('Tab');
    expect(await focused()).toBe('Lanes');
    expect(await after('ArrowLeft')).toBe('cart.adds');
    expect(await after('ArrowDown')).toBe('pay.by card');
    expect(await after('ArrowRight', 'ArrowRight', 'ArrowRight')).toBe('pay.refunds');
    expect(await report.page.getByRole('status').textContent()).toMatch(/expected: pay.refunds/);
    await report.press('+', 'Shift+ArrowLeft');
    await eventually(() => report.range.textContent()).toBe('2.5s to 7.5s');

    expect(await after('/', 'c', 'a', 'r', 't', 'Enter')).toBe('cart.totals');
    expect(await after('ArrowDown')).toBe('cart.empties');
    expect(await after('End', 'Enter')).toBe('cart.adds');
    expect(await focused()).toBe('Details');
    await report.press('Escape');
    expect(await focused()).toBe('Tests');
    await report.press('Shift+Tab', 'ArrowRight');
    expect(await report.ids.allTextContents()).toEqual(['cart.totals']);
  });

  test('fits a narrow window, in dark and light', async ({ open }) => {
    const viewport = { width: 320, height: 640 };
    const report = await open(await run(), { viewport, colorScheme: 'dark' });
    const body = report.page.locator('body');
    const lightness = () =>
      body.evaluate((node) =>
        parseInt(node.ownerDocument.defaultView.getComputedStyle(node).backgroundColor.slice(4)),
      );

    expect(await lightness()).toBeLessThan(40);
    await report.button('Switch between light and dark').click();
    expect(await lightness()).toBeGreaterThan(220);
    await report.page.reload();
    expect(await lightness()).toBeGreaterThan(220);
    await eventually(() => report.paintedAt('failed')).not.toBe(null);
    expect(await body.evaluate((node) => node.parentElement.scrollWidth)).toBe(viewport.width);

    expect(await report.details.isVisible()).toBe(false);
    await report.failures.click();
    expect(await report.details.boundingBox()).toEqual({ x: 0, y: 0, ...viewport });
    await report.button('Show in timeline').click();
    expect(await report.details.isVisible()).toBe(false);
  });
});

describe('unusual runs', () => {
  test('say what they lack, and are never called passed by mistake', async ({ open }) => {
    const project = new Project({
      'skips.subunit': streamOf([{ id: 'a', status: 'skip' }]),
      'run.json': JSON.stringify({ success: false, file: 'disk.sh', free: '3 MB' }),
    });
    const skipped = await open(await convert(project, 'skips.subunit'));
    expect(await skipped.verdict.textContent()).toBe('No tests ran');
    expect(await skipped.page.getByText('These results have no times.').count()).toBe(1);

    const script = await open(await convert(project, 'run.json'));
    expect(await script.verdict.textContent()).toBe('Failed');
    expect(await script.attachment('verdict').textContent()).toContain('"free": "3 MB"');

    await project.testwire([
      'convert',
      'run.json',
      '--status=skip',
      '--to=html',
      '--out=none.html',
    ]);
    const empty = await open(project.path('none.html'));
    expect(await empty.page.locator('body').innerText()).toMatch(
      /^No tests ran[^]*no test results/,
    );

    project.write({ 'cut.html': project.read('report.html').slice(0, -100) });
    const cut = await open(project.path('cut.html'));
    expect(await cut.page.locator('body').innerText()).toMatch(/^Loading.*cut short.*$/);
  });

  test('of 100,000 tests keep the page small, and one short failure in sight', async ({ open }) => {
    const results = Array.from({ length: 100_000 }, (_, n) => ({
      id: `test ${n}`,
      status: n === 77_777 ? 'fail' : 'success',
      tags: [`worker-${n % 4}`],
      start: n,
      stop: n + 4,
    }));
    const report = await open(await reportOf(results));
    expect(await report.totals.allTextContents()).toEqual(['1 failed', '99,999 passed']);

    await report.list.press('End');
    expect(await report.ids.last().textContent()).toBe('test 99999');
    expect(await report.page.locator('body *').count()).toBeLessThan(1000);
    await eventually(() => report.paintedAt('failed')).not.toBe(null);
    await report.chart.click({ position: await report.paintedAt('failed') });
    expect(await report.page.getByRole('option', { selected: true }).last().textContent()).toBe(
      'test 777774ms',
    );
    await report.search.fill('54321');
    expect(await report.ids.allTextContents()).toEqual(['test 54321']);
  });
});
