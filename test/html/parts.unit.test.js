// The parts of the page's script that need no browser.
import { describe, expect, test } from 'vitest';
import { attemptsOf } from '../../packages/page/details/attempts.js';
import { addressesOf, locationIn, traceCommand } from '../../packages/page/details/links.js';
import { parseSteps } from '../../packages/page/details/steps.js';
import { formatDuration } from '../../packages/page/numbers.js';
import { layOut } from '../../packages/page/timeline/rows.js';
import { fromSpelling } from '../../shared/model/spelling.js';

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

test('a linked file is sought beside the page, and from disk also where it was', () => {
  const attachment = { text: '/ci/out/a #1.png', nearby: 'out/a #1.png' };
  expect(addressesOf(attachment, 'file:///home/report.html#test-1')).toEqual([
    'file:///home/out/a%20%231.png',
    'file:///ci/out/a%20%231.png',
  ]);
  expect(addressesOf(attachment, 'https://ci.test/7/')).toEqual([
    'https://ci.test/7/out/a%20%231.png',
  ]);
});

test.for([
  ['out/trace.zip', 'out/trace.zip'],
  ['-h/trace.zip', './-h/trace.zip'],
  ["C:\\it's; here\\trace.zip", `"C:\\it's; here\\trace.zip"`],
  ['$(reboot)/trace.zip', undefined],
  ['a" & calc & "/trace.zip', undefined],
])('the path of a trace stays one word of its command: %j', ([path, word]) => {
  expect(traceCommand(path)).toBe(word && `npx playwright show-trace ${word}`);
});

test('steps are read as a tree, and other text is left alone', () => {
  expect(
    parseSteps('buy (twice) (failed, 9 ms)\n  click (unfinished)\npay (skipped, 0 ms)\n'),
  ).toMatchObject([
    {
      title: 'buy (twice)',
      kind: 'failed',
      duration: 9,
      steps: [{ title: 'click', kind: 'failed' }],
    },
    { title: 'pay', kind: 'skipped', steps: [] },
  ]);
  expect(['1. open the shop', '    too deep (1 ms)'].map(parseSteps)).toEqual([
    undefined,
    undefined,
  ]);
});

test('attachments go to their attempts, also in a stream that has only their names', () => {
  const names = ['traceback-attempt-2', 'shot-attempt-2-2', 'login-attempt-7', 'stdout'];
  const attachments = names.map((name) => ({ name }));
  const attempts = attemptsOf(fromSpelling({ status: 'success', tags: [], attachments }));
  expect(
    attempts.map(({ kind, attachments }) => [kind, ...attachments.map((x) => x.name)]),
  ).toEqual([
    ['passed', 'stdout'],
    ['failed', 'traceback', 'shot-2', 'stdout'],
    ['passed', 'login-attempt-7', 'stdout'],
  ]);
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

  test('has a bar for each attempt that has times, in the lane where it ran', () => {
    const attempts = [{ status: 'fail', start: 0, stop: 5, lane: 'worker-1' }, { status: 'fail' }];
    const tests = [{ kind: 'flaky', worker: 'worker-0', start: 9, duration: 1, attempts }];
    expect(layOut(tests, 0)).toMatchObject([
      { label: 'worker-0', bars: [{ kind: 'flaky', attempt: 2, from: 9, to: 10 }] },
      { label: 'worker-1', bars: [{ kind: 'failed', attempt: 0, from: 0, to: 5 }] },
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
