// Makes reports with the real command, and opens them in Chromium.
import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { chromium } from 'playwright-core';
import { test as base, expect } from 'vitest';
import { SubunitStream } from '../../shared/sinks/subunit-stream.js';
import { encode } from '../../shared/subunit/encoder.js';
import { toTimestamp } from '../../shared/subunit/packet.js';
import { CHROMIUM, CHROMIUM_FLAGS, needs } from '../support/programs.js';
import { Project } from '../support/project.js';

export const EPOCH = Date.UTC(2026, 0, 1);
const SERVER = 'http://reports.test';
const PATIENCE_MS = 60_000;

/** Times are milliseconds into the run. A file is text, or `[mimeType, content]`. */
export function streamOf(results) {
  const stamp = (time) => (time === undefined ? undefined : toTimestamp(EPOCH + time));
  const packets = results.flatMap(({ id: testId, status = 'success', files = {}, ...result }) => [
    { testId, status: 'inprogress', timestamp: stamp(result.start) },
    ...Object.entries(files).map(([name, file]) => {
      const [mimeType, content] = Array.isArray(file) ? file : ['text/plain;charset=utf8', file];
      return { testId, mimeType, file: { name, bytes: Buffer.from(content) } };
    }),
    { testId, status, tags: result.tags, timestamp: stamp(result.stop) },
  ]);
  return Buffer.concat(packets.map(encode));
}

/** The same from results of the model, which may have places and attempts. */
export function streamOfResults(results) {
  const pieces = [];
  const write = (bytes) => pieces.push(Buffer.from(bytes));
  const stream = new SubunitStream({ write, close() {} });
  const defaults = { status: 'success', tags: [], attachments: [] };
  stream.write(results.map((result) => ({ type: 'finished', test: { ...defaults, ...result } })));
  stream.end();
  return Buffer.concat(pieces);
}

/** Resolves to the path of the page. */
export async function convert(project, input) {
  const args = ['convert', input, '--to', 'html', '--out', 'report.html'];
  expect(await project.testwire(args)).toMatchObject({ code: 0, stderr: '' });
  return project.path('report.html');
}

export function reportOf(results, write = streamOf) {
  return convert(new Project({ 'run.subunit': write(results) }), 'run.subunit');
}

/** For what the page shows after its next frame. */
export function eventually(read) {
  return expect.poll(read, { timeout: PATIENCE_MS });
}

let browser;

export async function closeBrowser() {
  await browser?.close();
  browser = undefined;
}

class Report {
  /** Errors, alerts, refusals by the page's policy, and requests for anything but the page. */
  trouble = [];

  constructor(page) {
    this.page = page;
    this.verdict = page.locator('h1 b');
    this.totals = page.locator('.totals li');
    this.failures = page.locator('.failure');
    this.chart = page.getByRole('application');
    this.range = page.locator('[aria-label=Timeline] .about').first();
    this.search = page.getByRole('searchbox');
    this.list = page.getByRole('listbox');
    this.ids = page.locator('.row .id');
    this.details = page.locator('.details');
    this.selected = page.locator('.details h2');
  }

  /** `mayFetch` matches the linked files that the page is to look for. */
  async load(file, mayFetch = /^(blob|data):/) {
    const url = pathToFileURL(file).href;
    const isAllowed = (address) =>
      address === url || address.startsWith(SERVER) || mayFetch.test(address);
    const note = (what) => this.trouble.push(what);
    this.page
      .on('pageerror', note)
      .on('dialog', (dialog) => note(`alert: ${dialog.message()}`) && dialog.dismiss())
      .on(
        'console',
        (x) => x.type() === 'error' && !mayFetch.test(x.location().url) && note(x.text()),
      )
      .on('request', (x) => isAllowed(x.url()) || note(x.url()));
    await this.page.goto(url);
  }

  attachment(name) {
    return this.details.getByRole('region', { name, exact: true });
  }

  button(name) {
    return this.page.getByRole('button', { name, exact: true });
  }

  tab(name) {
    return this.details.getByRole('tab', { name });
  }

  async download(name) {
    const started = this.page.waitForEvent('download');
    await this.attachment(name).getByText('Download', { exact: true }).click();
    const file = await started;
    return [file.suggestedFilename(), fs.readFileSync(await file.path(), 'utf8')];
  }

  /** Serves the page's folder over plain http. No request leaves the browser. */
  async serve(file) {
    const folder = path.dirname(file);
    await this.page.route(`${SERVER}/**`, (route) =>
      route.fulfill({ path: path.join(folder, new URL(route.request().url()).pathname) }),
    );
    await this.page.goto(`${SERVER}/${path.basename(file)}`);
  }

  async press(...keys) {
    for (const key of keys) await this.page.keyboard.press(key);
  }

  /** The middle of the timeline's pixels that have a kind's colour, or null if none has. */
  paintedAt(kind) {
    return this.page.locator('canvas').evaluate((canvas, name) => {
      const { style, width, height, ownerDocument } = canvas;
      style.color = `var(--${name}-bar)`;
      const color = ownerDocument.defaultView.getComputedStyle(canvas).color.match(/\d+/g);
      const wanted = new Uint32Array(Uint8Array.of(...color, 255).buffer)[0];
      const { data } = canvas.getContext('2d').getImageData(0, 0, width, height);
      const pixels = new Uint32Array(data.buffer);
      const [first, last] = [pixels.indexOf(wanted), pixels.lastIndexOf(wanted)];
      if (first < 0) return null;
      return { x: ((first % width) + (last % width)) / 2, y: (first + last) / 2 / width };
    }, kind);
  }
}

export const PHONE = { viewport: { width: 390, height: 700 }, hasTouch: true };

/** `open(file, options)` gives a `Report`. Any trouble that is left in it fails the test. */
export const test = base.extend({
  open: async ({ skip }, use) => {
    needs({ skip }, 'chromium');
    browser ??= await chromium.launch({ executablePath: CHROMIUM, args: CHROMIUM_FLAGS });
    const reports = [];
    await use(async (file, { mayFetch, ...options } = {}) => {
      const viewport = { width: 1280, height: 900 };
      const report = new Report(await browser.newPage({ viewport, offline: true, ...options }));
      report.page.setDefaultTimeout(PATIENCE_MS);
      reports.push(report);
      await report.load(file, mayFetch);
      return report;
    });
    for (const { page } of reports) await page.close();
    expect(reports.flatMap(({ trouble }) => trouble)).toEqual([]);
  },
});
