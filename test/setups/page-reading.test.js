// Finding one's way in the page: links, search, attempts and keys, and the same on a phone.
import { pathToFileURL } from 'node:url';
import { afterAll, describe, expect } from 'vitest';
import { CART, ODD_TITLE, RESULTS, shop } from '../html/shop.js';
import {
  closeBrowser,
  eventually,
  PHONE,
  reportOf,
  streamOfResults,
  test,
} from '../html/support.js';

afterAll(closeBrowser);

const titleOn = (report) => report.selected.locator('.id > :last-child').textContent();
const listed = (report) => report.ids.locator('> :last-child').allTextContents();

test('the address follows the test on show, and holds in another report', async ({ open }) => {
  const report = await open(await shop());
  const { page } = report;
  const hash = () => page.evaluate('location.hash');
  const visit = (address) => page.goto(page.url().replace(/#.*|$/, address));

  await report.ids.first().click();
  await report.press('ArrowDown', 'ArrowDown');
  const odd = await hash();
  expect(new URLSearchParams(odd.slice(1)).get('test')).toBe(`${CART}.${ODD_TITLE}`);
  // A key that is held repeats, and the address catches up when it is let go.
  for (let times = 0; times < 4; times++) await page.keyboard.down('ArrowDown');
  await page.keyboard.up('ArrowDown');
  const twin = await hash();
  expect(twin).toBe('#test=queue.spec.js.feeds+worker+2&route=Firefox');

  await visit('#test-5');
  expect([await titleOn(report), await hash()]).toEqual([
    'signs out',
    '#test=login.spec.js.signs+out',
  ]);
  for (const [address, words] of [
    ['#test-9999', 'number 9999'],
    ['#test=<b>gone%', 'with the id “<b>gone%”'],
    [twin.replace('Firefox', 'Safari'), 'with the id “queue.spec.js.feeds worker 2” on Safari'],
  ]) {
    await visit(address);
    await page.reload();
    expect(await page.getByRole('alert').textContent()).toBe(`This report has no test ${words}.`);
    expect(await report.selected.count()).toBe(0);
  }
  await report.failures.click();
  expect(await page.getByRole('alert').count()).toBe(0);

  const tomorrow = await reportOf([...RESULTS.toReversed(), RESULTS[0]], streamOfResults);
  await report.serve(tomorrow);
  await visit(odd);
  expect(await titleOn(report)).toBe(ODD_TITLE);
  await visit(twin);
  expect(await report.details.textContent()).toContain('RouteFirefox');
  // That report holds one test twice.
  await page.locator('.alike').click();
  await page.reload();
  expect(await page.locator('.alike').getAttribute('aria-current')).toBe('true');
});

test('search finds what a test says, and nothing that it only stands near', async ({ open }) => {
  const report = await open(await shop());
  const [count, twins] = [['shows the count'], ['feeds worker 2', 'feeds worker 2']];
  for (const [text, titles] of [
    ['@smoke', count],
    ['shop-12', count],
    ['"shows the count"', count],
    ['“THE  count sh', ['the count shows']],
    ['count shows', ['shows the count', 'the count shows']],
    ['Received: "2 items"', count],
    ['signs out', ['signs out']],
    ['worker 2', twins],
    ['count 7', []],
    ['basket.js:2', count],
    ['cart.spec.js:12', ['the count shows']],
    ['worker-1', ['signs in', 'signs out']],
    ['too long', ['signs in']],
  ]) {
    await report.search.fill(text);
    expect(await listed(report), text).toEqual(titles);
  }
});

test('every attempt has its time, its place in the timeline and its trace', async ({ open }) => {
  const report = await open(await shop());
  const { page } = report;
  const range = () => report.range.textContent();
  const saved = [];
  const saveTrace = async (content) => {
    const [name, text] = await report.download('trace');
    const command = await report.attachment('trace').locator('pre').textContent();
    expect([command, text]).toEqual([`npx playwright show-trace ${name}`, content]);
    saved.push(name);
  };

  await saveTrace('of the count');
  await page.getByLabel('Order').selectOption('Slowest first');
  expect((await listed(report)).slice(0, 3)).toEqual(['signs out', 'signs in', 'the count shows']);
  await page.locator('.row', { hasText: 'signs in3.1s' }).click();
  await saveTrace('of the first');
  await report.button('Show in timeline').click();
  await eventually(range).toBe('0 to 15s');
  await report.tab('Attempt 2').click();
  await saveTrace('of the second');
  await report.button('Show in timeline').click();
  await eventually(range).toBe('19.5s to 20s');
  expect(new Set(saved).size).toBe(3);

  // The darkest pixels are those of the titles on the bars, which a filter must leave readable.
  const darkPixels = () =>
    page.locator('canvas').evaluate((canvas) => {
      const { data } = canvas.getContext('2d').getImageData(90, 24, canvas.width / 3, 60);
      return data.filter((red, at) => at % 4 === 0 && red < 70 && data[at + 3] > 200).length;
    });
  await report.button('Whole run').click();
  await report.search.fill('no such test');
  await eventually(() => report.paintedAt('failed')).toBe(null);
  await eventually(range).toBe('0 to 20s');
  expect(await darkPixels()).toBeGreaterThan(10);
});

test('the keys come back to a folded file', async ({ open }) => {
  const report = await open(await shop());
  const active = async () =>
    report.page.locator(`#${await report.list.getAttribute('aria-activedescendant')}`);

  await report.list.press('ArrowLeft');
  await report.press('ArrowDown', 'ArrowLeft', 'ArrowDown', 'ArrowLeft');
  expect(await listed(report)).toEqual([]);
  await report.press('ArrowUp');
  expect(await (await active()).getAttribute('aria-label')).toBe('login.spec.js, folded');
  await report.press('ArrowRight');
  expect(await listed(report)).toEqual(['signs in', 'signs out']);
  await report.press('Home', 'Enter');
  expect([(await listed(report))[0], await titleOn(report)]).toEqual(
    Array(2).fill('shows the count'),
  );
});

test('copying works over plain http', async ({ open }) => {
  const report = await open(await shop());
  await report.serve(await shop());
  expect(await report.page.evaluate('isSecureContext')).toBe(false);
  await report.button('Copy id').click();
  await report.search.press('ControlOrMeta+v');
  expect(await report.search.inputValue()).toBe(`${CART}.shows the count`);
});

describe('on a phone', () => {
  /** The texts of those that are cut off, sideways or by the edge of the screen. */
  const cutOff = (all) =>
    all
      .filter((x) => x.scrollWidth > x.clientWidth + 1 || x.getBoundingClientRect().right > 390)
      .map((x) => x.textContent);
  const tooLow = (all) =>
    all.filter((x) => x.offsetHeight > 0 && x.offsetHeight < 44).map((x) => x.textContent);

  test('all can be read and tapped', async ({ open }) => {
    const report = await open(await shop(), PHONE);
    const { page, details } = report;
    const targets = page.locator(
      'button:not(.picture), .tool, .choice, summary, .row, .group, [type=search]',
    );

    expect(await report.failures.innerText()).toMatch(
      new RegExp(`^${CART}:3[^]*Expected: "3 items in the basket"\\s+Received: "2 items`),
    );
    expect(await report.failures.locator('span, code').evaluateAll(cutOff)).toEqual([]);
    await report.failures.tap();
    expect(await targets.evaluateAll(tooLow)).toEqual([]);

    // Whatever has scrolled under the heading, a finger on it meets the heading.
    const coveredAt = await details.evaluate((panel) => {
      const heading = panel.firstElementChild;
      const { top, height } = heading.getBoundingClientRect();
      for (let scrolled = 0; scrolled < panel.scrollHeight; scrolled += 8) {
        panel.scrollTop = scrolled;
        for (let x = 4; x < 380; x += 8) {
          const met = panel.ownerDocument.elementFromPoint(x, top + height / 2);
          if (!heading.contains(met)) return met.outerHTML;
        }
      }
      return undefined;
    });
    expect(coveredAt).toBeUndefined();

    await page.evaluate('scrollTo(0, 0)');
    await report.button('smoke').tap();
    await eventually(() => page.url()).toBe(pathToFileURL(await shop()).href);
    expect(await listed(report)).toEqual(['shows the count']);
    const { y, height } = await page.locator('.row').boundingBox();
    expect([y > 0, y + height < PHONE.viewport.height]).toEqual([true, true]);
  });

  test('a double click on the timeline zooms, and a single one opens', async ({ open }) => {
    const report = await open(await shop(), PHONE);
    await eventually(() => report.paintedAt('flaky')).not.toBe(null);
    await report.page.clock.install();
    await report.page.clock.pauseAt(Date.now() + 60_000);

    await report.chart.dblclick({ position: await report.paintedAt('flaky') });
    await report.page.clock.runFor(1000);
    expect(await report.range.textContent()).toBe('19.5s to 20s');
    expect(await report.details.isVisible()).toBe(false);
    await report.chart.tap({ position: await report.paintedAt('flaky') });
    await report.page.clock.runFor(1000);
    expect([await report.details.isVisible(), await titleOn(report)]).toEqual([true, 'signs in']);
  });
});
