import fc from 'fast-check';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import * as processFiles from '../../shared/process/files.ts';
import { plan } from '../../shared/run/split/plan.js';
import { Split, splitRequest, unitOf } from '../../shared/run/split/split.js';
import { recordedRun } from './recorded-run.js';

const SEED = { seed: 2026 };
const file = fc.constantFrom(...Array.from({ length: 30 }, (_, n) => `test/${n}.js`));
const time = fc.oneof(fc.nat(5), fc.double({ min: 0, max: 1e7, noNaN: true }));
const timings = fc.array(fc.tuple(fc.constantFrom('', 'api'), file, time), { maxLength: 40 });
const partsOf = (count) => Array.from({ length: count }, (_, n) => ({ index: n + 1, count }));
const timesOf = (entries) => ({
  files: new Map(entries.map(([prefix, file, time]) => [unitOf(prefix, { file }), time])),
});

beforeEach(() => void vi.spyOn(processFiles, 'warnOnce').mockImplementation(() => {}));
afterEach(() => vi.restoreAllMocks());

function splitOf(share, entries, files, prefix = '') {
  const split = new Split(splitRequest(share, timesOf(entries)), prefix);
  split.expect(files.map((file) => ({ file })));
  return split;
}

function loadsOf(weights, count) {
  const loads = Array(count).fill(0);
  for (const [name, index] of plan(weights, count)) loads[index] += weights.get(name);
  return loads;
}

test('every test runs in exactly one part, whatever the timings', () => {
  const suite = fc.uniqueArray(file, { maxLength: 12 });
  const setup = fc.record({ prefix: fc.constantFrom('', 'api'), listsFiles: fc.boolean() });
  const counts = fc.integer({ min: 1, max: 6 });
  const property = fc.property(suite, timings, counts, setup, (files, entries, count, given) => {
    const { prefix, listsFiles } = given;
    const idsOf = (split, order) => {
      const play = (run) => {
        if (listsFiles) run.expectFiles(order.map((file) => ({ file })));
        for (const file of order.filter((file) => run.wantsFile({ file }))) {
          for (const title of ['same', 'same']) {
            const test = run.declare({ file, titles: [title] });
            if (test.selected) test.finish({ outcome: 'passed' });
          }
        }
      };
      return recordedRun({ prefix }, play, { split }).map(({ id }) => id);
    };
    // Machines may find the files in different orders.
    const ran = partsOf(count).flatMap((share) =>
      idsOf(splitRequest(share, timesOf(entries)), share.index % 2 ? files : files.toReversed()),
    );
    expect(ran.sort()).toEqual(idsOf(undefined, files).sort());
  });
  fc.assert(property, SEED);
});

test('the plan has the same name for the same timings, and another for others', () => {
  const nameOf = (times) => splitRequest({ index: 1, count: 2 }, { files: new Map(times) }).plan;
  const property = fc.property(timings, (entries) => {
    const times = [...timesOf(entries).files];
    expect(nameOf(times.toReversed())).toBe(nameOf(times));
    expect(nameOf([...times, ['other', 1]])).not.toBe(nameOf(times));
  });
  fc.assert(property, SEED);
});

test('the slowest part is within 5% of a split that is known to be perfect', () => {
  const cuts = fc.uniqueArray(fc.integer({ min: 1, max: 9999 }), { minLength: 5, maxLength: 8 });
  const property = fc.property(fc.array(cuts, { minLength: 2, maxLength: 6 }), (parts) => {
    const pieces = parts.flatMap((points) => {
      const ends = [...points, 10_000].sort((a, b) => a - b);
      return ends.map((end, index) => end - (ends[index - 1] ?? 0));
    });
    const weights = new Map(pieces.map((weight, index) => [`f${index}`, weight]));
    expect(Math.max(...loadsOf(weights, parts.length))).toBeLessThanOrEqual(10_500);
  });
  fc.assert(property, { ...SEED, numRuns: 300 });
});

test('a swap mends what dealing the heaviest first gets wrong', () => {
  // Dealt in order, these give 3 + 2 + 2 against 3 + 2, and no single move helps.
  const weights = new Map([3, 3, 2, 2, 2].map((weight, index) => [`f${index}`, weight]));
  expect(loadsOf(weights, 2)).toEqual([6, 6]);
});

test('a new file weighs as much as the average one', () => {
  const entries = [
    ['', 'slow.js', 300],
    ['', 'quick.js', 100],
  ];
  const files = ['slow.js', 'quick.js', 'new1.js', 'new2.js'];
  const parts = partsOf(2).map((share) => {
    const split = splitOf(share, entries, files);
    return files.filter((file) => split.owns({ file }));
  });
  expect(parts).toEqual([
    ['slow.js', 'quick.js'],
    ['new1.js', 'new2.js'],
  ]);
});

test('the parts of one checkout have dealt the same files, and those of another have not', () => {
  const [first, second] = partsOf(2);
  const { dealt } = splitOf(first, [], ['a.js', 'b.js']);
  expect(splitOf(second, [], ['b.js', 'a.js', 'b.js']).dealt).toBe(dealt);
  expect(splitOf(first, [], ['a.js', 'c.js']).dealt).not.toBe(dealt);
  expect(new Split(splitRequest(first, timesOf([])), '').dealt).toBeUndefined();
});

test.each([
  ['name only other files', [['', 'old.js', 5]], '', 'this run'],
  ['name only another package', [['web', 'a.js', 5]], 'api', '"api"'],
  ['name one of the files', [['', 'a.js', 5]], '', undefined],
  ['were not given', [], '', undefined],
])('whether there is a warning when the timings %s', (_, entries, prefix, run) => {
  splitOf({ index: 1, count: 2 }, entries, ['a.js', 'b.js'], prefix);
  const warning = `the --timings name none of the files of ${run}, so all count as equally slow`;
  expect(processFiles.warnOnce.mock.calls).toEqual(run ? [[warning]] : []);
});

test('files without timings are dealt evenly, and one that is gone keeps no part idle', () => {
  const files = Array.from({ length: 12 }, (_, n) => `${n}.js`);
  const sizes = (entries) =>
    partsOf(4).map((share) => {
      const split = splitOf(share, entries, files);
      return files.filter((file) => split.owns({ file })).length;
    });
  expect(sizes([])).toEqual([3, 3, 3, 3]);
  expect(sizes([['', 'gone.js', 1e6]])).toEqual([3, 3, 3, 3]);
});

test('tests without files are split by their outermost suite', () => {
  const times = new Map(['a', 'b'].map((title) => [unitOf('', { titles: [title] }), 5]));
  const split = new Split(splitRequest({ index: 2, count: 2 }, { files: times }), '');
  const owned = [
    ['a', 'x'],
    ['b', 'x'],
    ['b', 'inner', 'y'],
  ].map((titles) => split.owns({ titles }));
  expect(owned).toEqual([false, true, true]);
});
