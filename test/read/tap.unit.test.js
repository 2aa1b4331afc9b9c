// TAP in the dialects of its writers. test/setups/workspace-languages.test.js has real ones.
import { expect, test } from 'vitest';
import { outcomes, read } from './streams.js';

const DAMAGE = 'in.__error__ fail';
const tap = (...lines) => `${lines.join('\n')}\n`;

test('points and directives', async () => {
  const results = await read(
    tap(
      'TAP version 14',
      'pragma +strict',
      '1..8',
      'ok',
      'not ok 2 - breaks \\# TODO \\\\',
      'ok 3 waits # Skipped: no network',
      'not ok 4 - is known # todo later',
      'ok 5 - is planned # TODO',
      'ok 7 - is late # time=1,5ms',
      '\x1b[31mnot ok 6 - lists # todos\x1b[0m',
      'ok 8 - is late',
      'okay, done',
    ),
  );
  expect(outcomes(results)).toEqual([
    'test 1 success',
    'breaks # TODO \\ fail',
    'waits skip',
    'is known xfail',
    'is planned skip',
    'is late success',
    'lists # todos fail',
    'is late~2 success',
  ]);
  expect([results[2].files.reason, results[4].detail]).toEqual(['no network', 'todo']);
  expect(results[5].stop - results[5].start).toBeCloseTo(1.5);
});

const NESTED = tap(
  'TAP version 14',
  '# Subtest: announced',
  '    ok 1 - a',
  '        not ok 1 - deep',
  '          ---',
  "          message: 'it''s wrong'",
  '          at:',
  '            file: test/a.js',
  '            line: 7',
  '          output: |',
  '            ...',
  '            ok 9',
  '          ...',
  '        1..1',
  '    not ok 2 - bare',
  '    1..2',
  'not ok 1 - announced',
  'not ok 2 - buffered {',
  '    1..1',
  '    ok 1 - b',
  '}',
  '    not ok 1 - c',
  '    1..1',
  'not ok 3 - excused # TODO',
  '    not ok 1 - d',
  '    # got 1',
  '    1..1',
  'ok 4 - wrongly passed',
  '1..4',
);

test.for([
  ['LF', NESTED, Infinity],
  ['CRLF, byte by byte', NESTED.replaceAll('\n', '\r\n'), 1],
  ['a banner before it', `\n> test\n\n${NESTED}`, 50],
])('subtests and diagnostics, with %s', async ([, text, size]) => {
  const results = await read(text, size);
  expect(outcomes(results)).toEqual([
    'announced.a success',
    'announced.bare.deep fail',
    'buffered.b success',
    'buffered.__error__ fail',
    'excused.c xfail',
    'wrongly passed.d fail',
  ]);
  expect(results[1].errors).toMatchObject([{ message: "it's wrong", file: 'test/a.js', line: 7 }]);
  expect(results[1].files.traceback).toContain('output: |\n  ...\n  ok 9');
  expect([results[3].entry, results[5].files.traceback]).toEqual(['scope', 'got 1\n']);
});

test.for([
  ['too few tests', tap('1..2', 'ok 1'), 'the plan is 2 tests, but 1 ran'],
  ['too many', tap('1..1', 'ok 1', 'ok 2'), 'the plan is 1 test, but 2 ran'],
  ['a test after the last plan', tap('ok 1', '1..1', 'ok 2'), 'no plan'],
  ['a number twice', tap('1..2', 'ok 1', 'ok 1'), 'numbers'],
  ['no plan', tap('ok 1', '# Subtest: hangs'), 'the last to start was "hangs"'],
  ['only a version', tap('TAP version 13'), 'no plan'],
  ['a short subtest', tap('    1..2', '    ok 1', 'ok 1', '1..1'), 'in a subtest, the plan'],
  ['a subtest without a point', tap('1..1', 'ok 1', '    1..1', '    ok 1'), 'of its own'],
  ['a cut in the diagnostics', tap('1..1', 'ok 1', '  ---', '  a: b'), 'within the diagnostics'],
  ['a cut file before a whole one', tap('1..2', 'ok 1', '1..1', 'ok 1'), 'but 1 ran'],
  ['Bail out!', tap('1..1', 'ok 1', 'Bail out! no database'), 'Bail out! no database'],
  ['Bail out! in a subtest', tap('1..2', '    ok 1', '    Bail out! no'), 'Bail out! no'],
])('it fails for %s', async ([, text, cause]) => {
  const failures = (await read(text)).filter(({ status }) => status === 'fail');
  expect(failures.map(({ files }) => files.traceback)).toEqual([expect.stringContaining(cause)]);
});

test('a passing file that is cut after any line fails', async () => {
  const lines = NESTED.replaceAll('not ok', 'ok').trimEnd().split('\n');
  expect(outcomes(await read(tap(...lines))).filter((x) => x.endsWith('fail'))).toEqual([]);
  for (let end = 1; end < lines.length; end++) {
    expect(outcomes(await read(tap(...lines.slice(0, end)))).at(-1), lines[end]).toBe(DAMAGE);
  }
});

test('diagnostics without an end hide no test', async () => {
  const text = tap('1..2', 'ok 1 a', '  ---', '  a: b', 'not ok 2 b');
  expect(outcomes(await read(text))).toEqual(['a success', 'b fail']);
});

test('a plan of nothing is a run without tests', async () => {
  expect(await read('1..0 # SKIP no network\n')).toEqual([]);
});

test('subtests that are nested without end are refused', async () => {
  await expect(read(tap('1..1', `${'    '.repeat(501)}ok 1`))).rejects.toThrow('500 levels');
});
