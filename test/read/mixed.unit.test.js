// Input that was joined, mixed or made by another tool must never read as a pass that it is not.
import { describe, expect, test } from 'vitest';
import { encode } from '../../shared/subunit/encoder.ts';
import { finished, join, outcomes, packets, read, result, stream } from './streams.js';

const DAMAGE = 'in.__error__ fail';
const junit = (inner) =>
  `<?xml version="1.0"?>\n<testsuite>\n<testcase name="a">${inner}</testcase>\n</testsuite>\n`;
const PASSING = {
  v2: packets('ok', 'success'),
  v1: 'test: ok\nsuccess: ok\n',
  Bryton: '{"success":true}\n',
  JUnit: junit(''),
  TAP: '1..1\nok 1 - a\n',
};
const FAILING = {
  v2: packets('bad', 'fail'),
  v1: 'test: bad\nfailure: bad [\nwhy\n]\n',
  Bryton: '{"success":false,"errors":[{"id":"x"}]}',
  'pretty Bryton': `${JSON.stringify({ nested: [{ success: false }] }, null, 2)}\n`,
  'glued Bryton': 'cleaning up... {"success":false}\n',
  'cut Bryton': '{"success":false,"nested":[{"succ\n',
  JUnit: junit('<failure/>'),
  TAP: 'TAP version 13\nnot ok 1 - bad\n1..1\n',
  "Jest's JSON": '{"numFailedTests":1,"numTotalTests":1,"success":false}\n',
  "Mocha's JSON": `${JSON.stringify({ stats: { failures: 1 }, tests: [] }, null, 2)}\n`,
};

describe('a failure that is joined to passing results', () => {
  const passes = (bytes) =>
    read(bytes).then(
      (results) => results.every(({ status }) => status === 'success'),
      (error) => expect(error.message).toContain('which testwire does not read') ?? false,
    );

  test.for(Object.keys(FAILING))('is not lost if it is in %s', async (kind) => {
    const bad = join(FAILING[kind], '\n');
    for (const [name, good] of Object.entries(PASSING)) {
      expect(await passes(join(good, good)), name).toBe(true);
      for (const parts of [
        [bad, good],
        [good, bad],
        [good, bad, good],
      ]) {
        expect(await passes(join(...parts)), `${parts.indexOf(bad)} of ${name}`).not.toBe(true);
      }
    }
  });

  test('is not made up from what a test printed', async () => {
    const printed = Object.values(FAILING).slice(1).join('\n');
    const ending = encode({ testId: 'ok', status: 'success' });
    expect(outcomes(await read(join(packets('ok'), printed, ending)))).toEqual(['ok success']);
    const log =
      'error handling is on\ngot: {"success":false}\n{"level":"info","errors":0}\nnot ok 1 # TODO\n';
    for (const good of [PASSING.v2, PASSING.v1, PASSING.Bryton]) {
      expect(await read(join(log, good))).toHaveLength(1);
    }
  });
});

test.for([
  ['a glued start', 'wait...test: b\nfailure: b [\nwhy\n]\n', ['b fail', DAMAGE]],
  ['a glued start and no colon', 'wait...test: b\nerror b\n', ['b fail', DAMAGE]],
  ['a glued start and outcome', 'wait...test: b\ndone.failure: b\n', [DAMAGE]],
  ['a pass without a start', 'success: b\n', ['b success', DAMAGE]],
  [
    'tests that overlap',
    'test: b\ntest: c\nsuccess: b\nfailure: c\n',
    ['b success', 'c fail', DAMAGE],
  ],
])('subunit v1 fails for %s', async ([, text, expected]) => {
  expect(outcomes(await read(PASSING.v1 + text))).toEqual(['ok success', ...expected]);
});

test.for([
  ['subunit v1 in XML', junit(`<system-out>\n${FAILING.v1}</system-out>`)],
  ['Bryton in XML', junit(`<system-out>\n${FAILING.Bryton}</system-out>`)],
  ['TAP in XML', `> npm test\n${junit(`<system-out>\n${FAILING.TAP}</system-out>`)}`],
  ['a verdict in TAP', `1..1\r\n${PASSING.Bryton}ok 1 a\r\n`],
])('what a test printed is not read: %s', async ([, text]) => {
  expect(outcomes(await read(text))).toEqual(['a success']);
});

test('subunit that comes with TAP is read, and after much TAP it fails the input', async () => {
  expect(outcomes(await read(join(PASSING.TAP, PASSING.v2)))).toEqual(['ok success']);
  const long = `${PASSING.TAP}${`# ${'x'.repeat(1000)}\n`.repeat(1200)}`;
  expect(outcomes(await read(join(long, FAILING.v2), 2 ** 16))).toEqual(['a success', DAMAGE]);
});

test('every one of several Bryton verdicts is read', async () => {
  const [good, bad] = [PASSING.Bryton, FAILING.Bryton];
  expect(outcomes(await read(`${bad}${good}\ufeff${good}`))).toEqual([
    'in fail',
    'in~2 success',
    'in~3 success',
  ]);
  expect(outcomes(await read(`first\n${bad}\nsecond\n${good}`))).toEqual([
    'in fail',
    'in~2 success',
  ]);
  const custom = '{"success":true,"stats":{},"tests":[],"config":{},"suites":[]}';
  expect(outcomes(await read(custom))).toEqual(['in success']);
});

test.for([
  ["Jest's or Vitest's JSON", '> jest --json\n{"numTotalTests":2,"success":true,"testResults":[]}'],
  ["Playwright's JSON", JSON.stringify({ config: {}, suites: [], errors: [] }, null, 2)],
  ["Mocha's JSON report", '{"stats":{},"tests":[],"failures":[]}'],
  ["Mocha's JSON stream", '["start",{"total":1}]\n["end",{}]\n'],
  ['XML with the root <TestRun>', '<?xml version="1.0"?><TestRun/>'],
  ['an HTML page', '<!doctype html>\n<title>report</title>'],
  ['says nothing of any test', encode({ file: { name: 'stdout', bytes: Buffer.from('x') } })],
])('refuses by name: %s', async ([name, text]) => {
  await expect(read(text)).rejects.toThrow(name);
});

test('neighbours keep their own facts, however alike', async () => {
  const part = { index: 1, count: 2, plan: 'p' };
  const results = [
    { titles: ['s', 'a'], line: 1 },
    { titles: ['s', 'b'], line: 22 },
    { titles: ['s', 'é'] },
    { titles: ['s', 'c', 'd'] },
    { titles: ['s', '"],"line":3'] },
    { titles: ['s'] },
    { titles: [''] },
    { titles: ['s'], file: 'b.js' },
  ].flatMap((place) =>
    [{}, {}, { part }, { part }].map((x) => result('', 'skip', { place, ...x })),
  );
  const facts = (list) => list.map(({ place, part }) => ({ place, part }));
  expect(facts(await read(stream(finished(...results))))).toEqual(facts(results));
});
