import fc from 'fast-check';
import { expect, test } from 'vitest';
import { plan } from '../../shared/run/split/plan.js';
import { Split, splitRequest, unitOf } from '../../shared/run/split/split.js';
import { recordedRun } from './recorded-run.js';

const SEED = { seed: 2026 };
const file = fc.constantFrom(...Array.from({ length: 30 }, (_, n) => `test/${n}.js`));
const time = fc.oneof(fc.nat(5), fc.double({ min: 0, max: 1e7, noNaN: true }));
const timings = fc.array(fc.tuple(fc.constantFrom('', 'api'), file, time), { maxLength: 40 });
const partsOf = (count) => Array.from({ length: count }, (_, n) => ({ index: n + 1, count }));
const timesOf = (entries) =>
  new Map(entries.map(([prefix, file, time]) => [unitOf(prefix, { file }), time]));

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
  const nameOf = (times) => splitRequest({ index: 1, count: 2 }, new Map(times)).plan;
  const property = fc.property(timings, (entries) => {
    const times = [...timesOf(entries)];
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

test('files without timings are dealt evenly, and one that is gone keeps no part idle', () => {
  const files = Array.from({ length: 12 }, (_, n) => ({ file: `${n}.js` }));
  const sizes = (entries) =>
    partsOf(4).map((share) => {
      const split = new Split(splitRequest(share, timesOf(entries)), '');
      split.expect(files);
      return files.filter((place) => split.owns(place)).length;
    });
  expect(sizes([])).toEqual([3, 3, 3, 3]);
  expect(sizes([['', 'gone.js', 1e6]])).toEqual([3, 3, 3, 3]);
});

test('tests without files are split by their outermost suite', () => {
  const times = new Map(['a', 'b'].map((title) => [unitOf('', { titles: [title] }), 5]));
  const split = new Split(splitRequest({ index: 2, count: 2 }, times), '');
  const owned = [
    ['a', 'x'],
    ['b', 'x'],
    ['b', 'inner', 'y'],
  ].map((titles) => split.owns({ titles }));
  expect(owned).toEqual([false, true, true]);
});
