// The parts of the page's script that need no browser.
import { describe, expect, test } from 'vitest';
import { locationIn } from '../../packages/cli/output/html/page/details/links.js';
import { formatDuration } from '../../packages/cli/output/html/page/numbers.js';
import { layOut } from '../../packages/cli/output/html/page/timeline/rows.js';

describe('an attachment that names a file or an address', () => {
  test.for([
    ['/results/a b#1?.png\n', 'file:///results/a%20b%231%3F.png'],
    ['/results/100%.png', 'file:///results/100%25.png'],
    ['C:\\results\\a b.png', 'file:///C:/results/a%20b.png'],
    ['file:///results/a.webm', 'file:///results/a.webm'],
    ['https://example.com/run?id=1', 'https://example.com/run?id=1'],
  ])('is linked: %j', ([text, href]) => {
    expect(locationIn(text)).toEqual({ text: text.trim(), href });
  });

  test.for([
    '/results/page.html',
    '/results/drawing.SVG',
    'C:\\results\\page.htm.',
    'file:///results/page.%68tml?x#y',
    '/results/..//host/share',
  ])('is not linked if a browser would run it or leave the machine: %j', (text) => {
    expect(locationIn(text)).toEqual({ text });
  });

  test.for([
    'javascript:alert(1)',
    'JavaScript://example.com/%0aalert(1)',
    'data:text/html,<script>alert(1)</script>',
    '//host/share/a.png',
    '\\\\host\\share\\a.png',
    'file://host/share/a.png',
    'http://[',
    '/* a comment */',
    '/two\n/lines',
  ])('is told from plain text: %j', (text) => {
    expect(locationIn(text)).toBeUndefined();
  });
});

describe('the timeline', () => {
  const rowsOf = (tests) =>
    layOut(tests, 0).map(({ label, bars }) => [label, bars.map(({ test }) => test.id).join('')]);

  test('has a lane per worker or else route, in order, and leaves out tests without times', () => {
    const tests = [
      { id: 'a', start: 0 },
      { id: 'b', start: 0, worker: 'worker-10', route: 'firefox' },
      { id: 'c', stop: 0, worker: 'worker-2' },
      { id: 'd', start: 0, route: 'chrome' },
      { id: 'e', worker: 'worker-3' },
    ];
    expect(rowsOf(tests)).toEqual([
      ['chrome', 'd'],
      ['worker-2', 'c'],
      ['worker-10', 'b'],
      ['other', 'a'],
    ]);
  });

  test('adds a row for tests that overlap, but not for rounding or an instant', () => {
    const tests = [
      { id: 'd', start: 99, duration: 50 },
      { id: 'a', start: 0, duration: 100 },
      { id: 'b', start: 10, duration: 20 },
      { id: 'c', start: 20, duration: 0 },
    ];
    expect(rowsOf(tests)).toEqual([
      ['tests', 'acd'],
      [undefined, 'b'],
    ]);
  });

  test('keeps every test, in a bounded number of rows, when all run at once', () => {
    const rows = rowsOf(Array.from({ length: 500 }, () => ({ id: 'x', start: 0, duration: 9 })));
    expect(rows).toHaveLength(32);
    expect(rows.map(([, ids]) => ids).join('')).toHaveLength(500);
  });
});

test('durations are short, and carry over when they round up', () => {
  const durations = [0, 12.4, 999.7, 1234, 59_999, 61_400, 3_725_000];
  expect(durations.map(formatDuration).join()).toBe('<1ms,12ms,1s,1.23s,1m,1m 1s,1h 2m 5s');
});
