// What diff and history conclude, and how they print it.
import { parsers } from 'prettier/plugins/markdown';
import { describe, expect, test } from 'vitest';
import { Comparison } from '../../packages/reports/settle/comparison.ts';
import { History } from '../../packages/reports/settle/history.ts';
import { historyLines, historyMarkdown } from '../../packages/views/history.ts';
import { printChanges } from '../../packages/views/terminal/diff.ts';
import { EPOCH, finished, result } from './streams.js';

const plain = (text) => text;
const failure = (title, traceback, fields) =>
  result(title, 'fail', { files: { traceback }, ...fields });
const outside = (entry, text) => failure('__error__', text, { entry });
const flaky = (title, fields) =>
  result(title, 'success', {
    tags: ['flaky'],
    files: { 'traceback-attempt-1': 'Error: slow' },
    ...fields,
  });
const known = (title) =>
  result(title, 'xfail', {
    detail: 'known',
    files: { reason: 'PAY-12', traceback: 'Error: down' },
  });

function compare(older, newer) {
  const comparison = new Comparison();
  comparison.addOlder(finished(...older));
  comparison.addNewer(newer.map((x) => (x.type ? x : finished(x)[0])));
  const [findings, lines] = [comparison.findings(), []];
  printChanges(findings, { paint: plain, print: (more) => lines.push(...more) });
  return { passes: findings.passes, text: lines.join('\n') };
}

describe('diff', () => {
  const works = result('works');
  const exit = (status, output) =>
    outside('run', `The command exited with status ${status}\nThe last output was:\n${output}`);
  const low = exit(1, '  ✔ works\n  1 passing (9ms)\nCoverage (79.5%) is below 80%');

  test.for([
    ['is empty', [], 'ran no tests'],
    ['is a listing', [{ type: 'listed', test: works }], 'ran no tests'],
    ['only skips', [result('works', 'skip')], 'ran no tests'],
    ['fails as before, but runs nothing', [low], 'ran no tests'],
    [
      'fails for another reason',
      [works, exit(1, 'It does not lint')],
      'new reason)\n      It does not lint',
    ],
    ['has another status', [works, exit(137, 'Coverage (79.5%) is below 80%')], 'status 137'],
    [
      'stops early',
      [result('new'), result('works', 'skip', { detail: 'not-run' }), low],
      'never reached 1 test',
    ],
  ])('does not pass if the new side %s', ([, newer, words]) => {
    expect(compare([works, low], newer)).toEqual({
      passes: false,
      text: expect.stringContaining(words),
    });
  });

  test('passes the same reason with other figures, and a test that fails in other words', () => {
    const again = exit(1, '  ✔ works\n  ✔ too\n  2 passing (1s)\nCoverage (78%) is below 80%');
    expect(compare([works, low, failure('f', 'a')], [works, again, failure('f', 'b')])).toEqual({
      passes: true,
      text: 'No changes, 2 still failing',
    });
  });

  test("does not let a hook's old failure cover a file that no longer loads", () => {
    const [hook, syntax] = ['Error: in afterAll', 'SyntaxError: oops'].map((x) =>
      outside('scope', x),
    );
    expect(compare([works, result('gone'), hook], [works, syntax]).passes).toBe(false);
  });

  test('takes an absent test for removed only if the run reached all that it was to run', () => {
    const stays = failure('stays', 'Error: old');
    const passesWith = (unreached) => {
      const run = {
        framework: 'jest',
        entry: 'jest.__error__',
        extent: 'whole',
        ending: 'failed',
        unreached,
      };
      return compare(
        [stays, works],
        [stays, { type: 'account', account: { id: 'a', began: 1, runs: [run] } }],
      ).passes;
    };
    expect([undefined, 'unknown', [{ file: 'a.test.js' }]].map(passesWith)).toEqual([
      true,
      false,
      false,
    ]);
  });

  test('does not call a known failure fixed', () => {
    expect(compare([failure('pays', 'Error: down')], [known('pays')])).toEqual({
      passes: true,
      text: 'Known to fail\n  a.test.js.pays\n      PAY-12 – Error: down\n\n1 known to fail',
    });
  });

  /** Twenty files of one test each. `extra` adds to the first test, and to the hooks of the second. */
  const timed = (pace, extra = { test: 0, hook: 0 }) =>
    Array.from({ length: 20 }, (_, n) => {
      const file = `${n}.js`;
      const noise = pace === 1 ? 1 : 0.8 + ((n * 7) % 10) / 20;
      const duration = (n === 0 ? 1000 + extra.test : 30 * n * noise) * pace;
      const whole = duration + (400 * noise + (n === 1 ? extra.hook : 0)) * pace;
      return result('t', 'success', {
        place: { file },
        start: 0,
        stop: duration,
        timings: [{ file, duration: whole }],
      });
    });

  test.for([1, 3])(
    'names a slower test and a new hook, and no other, at %d times the time',
    (pace) => {
      const { text } = compare(timed(1), timed(pace, { test: 800, hook: 1500 }));
      expect(text.match(/^ {2}\S+ {2}(loading)?/gm)).toEqual(['  0.js.t  ', '  1.js  loading']);
      expect(text).toContain('2 much slower');
      expect(text.includes('times as long as before')).toBe(pace > 1);
    },
  );

  test('does not name a test that takes as long on a faster machine', () => {
    expect(compare(timed(1), timed(0.25, { test: 3000, hook: 0 })).text).toMatch(/No changes$/);
  });
});

describe('history', () => {
  const onDay = (day) => ({ start: (EPOCH + day * 86_400) * 1000 });
  async function historyOf(runs) {
    const history = new History();
    for (const [name, results] of Object.entries(runs))
      await history.addRun(name, [finished(...results)]);
    return history;
  }

  test('counts runs and not results, and takes the last error by its time', async () => {
    const history = await historyOf({
      new: [
        failure('a', 'Error: late', onDay(2)),
        flaky('b'),
        failure('b', 'Error: b'),
        result('b'),
        result('ok'),
      ],
      old: [
        failure('a', 'Error: early'),
        result('b', 'skip'),
        known('k'),
        outside('damage', 'cut'),
      ],
      mid: [
        flaky('a', onDay(1)),
        flaky('a', onDay(1)),
        result('b'),
        outside('scope', 'Error: load'),
      ],
      none: [],
    });
    expect(historyLines(history, plain).join('\n')).toBe(`Failed  Flaky   Runs  Test
     2      1      3  a.test.js.a
                        last 2027-01-17 08:00 UTC in new
                        Error: late
     1      0      1  a.test.js.k  known
                        last 2027-01-15 08:00 UTC in old
                        Error: down
     1      0      2  a.test.js.b
                        last 2027-01-15 08:00 UTC in new
                        Error: b
     1      0      3  a.test.js.__error__
                        last 2027-01-15 08:00 UTC in mid
                        Error: load

4 failed or were flaky (4 tests, 3 runs)`);
  });

  test("keeps a test's text within its cell", async () => {
    const hostile = 'a | b \\| `c` <img> @you';
    const markdown = historyMarkdown(await historyOf({ [hostile]: [failure(hostile, hostile)] }));
    const [, row] = (await parsers.markdown.parse(markdown, {})).children.at(-1).children;
    expect(row.children.map(({ children }) => children.at(-1).type).join()).toBe(
      'text,text,text,inlineCode,inlineCode,inlineCode',
    );
  });
});
