// What show, Markdown and the annotations have in common: causes, notes and known failures.
import { describe, expect, test } from 'vitest';
import { causeKey } from '../../packages/reports/causes.ts';
import { GithubAnnotations } from '../../packages/views/github.ts';
import { JunitReport } from '../../packages/views/junit/report.ts';
import { MarkdownSummary } from '../../packages/views/markdown/summary.ts';
import { ShowView } from '../../packages/views/terminal/show.ts';
import { finished, result, written } from './streams.js';

function showTo(destination, filter, detail) {
  const print = (lines) => destination.write(lines.map((line) => `${line}\n`));
  return new ShowView({ paint: (x) => x, print, status() {}, close() {} }, filter, detail);
}

const VIEWS = {
  show: showTo,
  markdown: (to) => new MarkdownSummary(to),
  github: (to) => new GithubAnnotations(to),
};
const text = (open, events) => written(open, events).toString();
const failure = (title, traceback, fields) =>
  result(title, 'fail', { files: { traceback }, ...fields });
const at = (message, line, statement) =>
  `${message}\n\n  1 | it('${line}', () => {\n> ${line} |   ${statement}\n    |   ^\n\n    at a.js:${line}:3\n`;
const python = (line, error) =>
  `Traceback (most recent call last):\n  File "a.py", line ${line}, in t\n    go(${line})\n${error}\n`;

const DOWN = 'Error: connect ECONNREFUSED 127.0.0.1:5432';
const NOT_TRUE = 'AssertionError: expected false to be true';
const DIFFERS = 'Error: expect(received).toEqual(expected)\n\n- Expected\n+ Received\n\n';

test.for([
  ['an error from two lines', true, at(DOWN, 2, 'db.get();'), at(DOWN, 7, 'db.put();')],
  ['an error with and without frames', true, DOWN, `${DOWN}\n    at async Promise.all (index 0)`],
  ['an error in Python', true, python(1, 'OSError: down'), python(2, 'OSError: down')],
  [
    'a hook for two tests',
    true,
    ...['a', 'b'].map((x) => `"before each" hook for "${x}":\n${DOWN}`),
  ],
  ['one assertion, written twice', true, at(NOT_TRUE, 2, 'ok(up);'), at(NOT_TRUE, 7, 'ok(up);')],
  [
    'a wait with more tries',
    true,
    ...[9, 14].map((x) => `Timeout\nCall log:\n  - waiting\n    ${x} × hidden`),
  ],
  [
    'waits for two things',
    false,
    ...['a', 'b'].map((x) => `Timeout\nCall log:\n  - waiting for ${x}`),
  ],
  ['two assertions', false, at(NOT_TRUE, 2, 'ok(a);'), at(NOT_TRUE, 7, 'ok(b);')],
  ['two assertions of several lines', false, at(NOT_TRUE, 2, 'ok('), at(NOT_TRUE, 7, 'ok(')],
  [
    'the ends of two assertions',
    false,
    at(NOT_TRUE, 2, ').toBe(true);'),
    at(NOT_TRUE, 7, ').toBe(true);'),
  ],
  ['two assertions in Python', false, python(1, 'AssertionError'), python(2, 'AssertionError')],
  [
    'two diffs',
    false,
    at(`${DIFFERS}- 1\n+ 2`, 2, 'same();'),
    at(`${DIFFERS}- 1\n+ 3`, 2, 'same();'),
  ],
  ['two causes', false, ...['a', 'b'].map((x) => `${at(DOWN, 2, 'go();')}Caused by: ${x}`)],
  ['two tables', false, 'Error: rows\n1 | a', 'Error: rows\n1 | b'],
  ['words that look like a frame', false, 'Error: due\n  at noon', 'Error: due\n  at dusk'],
])('%s is one cause: %s', ([, same, one, other]) => {
  expect(causeKey(one) === causeKey(other)).toBe(same);
});

const OUTAGE = finished(
  ...Array.from({ length: 300 }, (_, n) =>
    failure(`t${n}`, at(`${DOWN}\nIs it up?`, n + 2, 'db.get();')),
  ),
  failure('odd one', at(NOT_TRUE, 400, 'ok(b);')),
);

describe.for(Object.entries(VIEWS))('%s', ([, open]) => {
  test('gives an error once, with its count and tests, and the other failure too', () => {
    const shown = text(open, OUTAGE);
    expect(shown.match(/Is it up/g)).toHaveLength(1);
    for (const part of ['300 failures have', '› t9', NOT_TRUE, '301 failed']) {
      expect(shown).toContain(part);
    }
  });

  test('does not join failures that give no reason', () => {
    expect(text(open, finished(result('a', 'fail'), result('b', 'fail')))).not.toContain(
      '2 failures',
    );
  });

  test('lists known failures, and gives each note once', () => {
    const note = { type: 'note', text: 'api came from a cache' };
    const files = { reason: 'see PAY-12', traceback: DOWN };
    const shown = text(open, [
      note,
      ...finished(result('pays', 'xfail', { detail: 'known', files })),
      note,
    ]);
    expect(shown).toMatch(/pays[^]*see PAY-12[^]*ECONNREFUSED/);
    expect(shown).toContain('1 known failure');
    expect(shown.match(/came from a cache/g)).toHaveLength(1);
  });

  test('says what happened outside a test', () => {
    const scope = (file, traceback, ...suites) =>
      failure('', traceback, { entry: 'scope', place: { file, titles: [...suites, '__error__'] } });
    const shown = text(
      open,
      finished(
        result('ran'),
        scope('a.test.js', 'Error: late'),
        scope('b.test.js', 'SyntaxError: oops'),
        scope('c.test.js', '"before all" hook:\nError: early', 'cart'),
        {
          ...failure('', 'It exited with 1'),
          id: 'jest.__error__',
          place: undefined,
          entry: 'run',
        },
      ),
    );
    expect(shown).toContain('a.test.js › Failed outside its tests');
    expect(shown).toContain('b.test.js › The file did not load');
    expect(shown).toContain('c.test.js › cart › A hook failed');
    expect(shown).toContain('jest › The run failed');
  });
});

test('show stays short, names every test under a filter, and is whole for --id', () => {
  expect(text(showTo, OUTAGE).split('\n').length).toBeLessThan(70);
  const filtered = (detail) => text((to) => showTo(to, () => true, detail), OUTAGE);
  expect(filtered().match(/the same error as a.test.js › t0/g)).toHaveLength(299);
  expect(filtered({ everyTest: true }).match(/Is it up/g)).toHaveLength(300);
});

test('each cause is annotated before any has a second annotation', () => {
  const errors = Array.from({ length: 12 }, (_, n) => ({
    text: `soft ${n}`,
    file: 'a.js',
    line: n + 1,
  }));
  const lines = text(VIEWS.github, [
    ...finished(failure('soft', 'soft', { errors })),
    ...OUTAGE,
  ]).split('\n');
  expect(lines.slice(0, 3).map((line) => /title=.*?› (.*?)::/.exec(line)[1])).toEqual([
    'soft',
    't0 and 299 more',
    'odd one',
  ]);
  expect(lines.at(-3)).toMatch(/^::notice::.*first 10 errors.*other 4 are in the log/);
});

test('JUnit keeps every failure, and has the notes without counting them', () => {
  const xml = text((to) => new JunitReport(to), [...OUTAGE, { type: 'note', text: 'a < b' }]);
  expect(xml).toContain('<testsuites tests="301" failures="301"');
  expect(xml).toContain('    <system-out>a &lt; b\n</system-out>\n  </testsuite>');
});
