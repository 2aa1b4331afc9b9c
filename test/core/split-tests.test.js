// Dealing out the tests of a file, where they may run in any order.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readTimings } from '../../packages/reports/read/timings.js';
import { openReport } from '../../packages/views/formats.js';
import { Split, splitRequest, unitOf } from '../../shared/run/split/split.js';
import { Project } from '../support/project.js';
import { recordedRun } from './recorded-run.js';

const SEED = { seed: 2026, numRuns: 80 };
const range = (length) => Array.from({ length }, (_, n) => n);
const sum = (numbers) => numbers.reduce((a, b) => a + b, 0);

/** `times` are milliseconds, one for each test. No test depends on another. */
function fileOf(file, times, setup = 0) {
  return times.map((time, n) => ({ file, titles: [`t${n}`], group: n, time, setup }));
}

function timingsOf(tests, prefix = '') {
  const [files, times] = [new Map(), new Map()];
  for (const { file, titles, time, setup = 0 } of tests.filter((x) => x.time !== undefined)) {
    const unit = unitOf(prefix, { file });
    files.set(unit, (files.get(unit) ?? setup) + time);
    const tests = { ...times.get(unit)?.tests, [JSON.stringify(titles)]: time };
    times.set(unit, { setup, tests });
  }
  return { files, tests: times };
}

function splitOf(share, tests, timings, prefix = '') {
  const split = new Split(splitRequest(share, timings), prefix);
  split.expect(tests);
  split.expectTests(tests);
  return split;
}

function partsOf(tests, count, timings = timingsOf(tests), prefix = '') {
  return range(count).map((n) => {
    const split = splitOf({ index: n + 1, count }, tests, timings, prefix);
    return tests.filter((test) => split.owns(test));
  });
}

test('every test runs in exactly one part, with its group and with those of its title', () => {
  const suite = fc.array(
    fc.record({
      file: fc.constantFrom('a.js', 'b.js', 'c.js'),
      project: fc.constantFrom('p', 'q'),
      titles: fc.tuple(fc.constantFrom('s', 's.t'), fc.nat(7).map(String)),
      group: fc.oneof(fc.nat(2), fc.nat()),
      skipped: fc.boolean(),
      time: fc.option(fc.oneof(fc.nat(5), fc.nat(1e6)), { nil: undefined }),
      setup: fc.nat(1000),
    }),
    { minLength: 1, maxLength: 30, size: 'max' },
  );
  const setting = fc.record({
    count: fc.integer({ min: 1, max: 6 }),
    prefix: fc.constantFrom('', 'api'),
    timed: fc.boolean(),
  });
  const property = fc.property(suite, setting, (tests, { count, prefix, timed }) => {
    const timings = timingsOf(timed ? tests : [], prefix);
    const partsByTest = new Map(tests.map((test) => [test, []]));
    const ran = range(count).flatMap((part) => {
      const play = (run) => {
        // Machines may find the tests in different orders.
        const found = part % 2 ? tests : tests.toReversed();
        run.expectFiles(found);
        run.expectTests(found);
        for (const test of tests) {
          const { project, file, titles } = test;
          const declared = run.declare({ project, file, titles });
          if (!declared.selected) continue;
          expect(run.wantsFile({ file })).toBe(true);
          partsByTest.get(test).push(part);
          declared.finish({ outcome: 'passed' });
        }
      };
      const split = splitRequest({ index: part + 1, count }, timings);
      return recordedRun({ prefix }, play, { split }).map(({ id }) => id);
    });

    expect([ran.length, new Set(ran).size]).toEqual([tests.length, tests.length]);
    for (const test of tests) {
      const isBound = ({ file, group, titles }) =>
        file === test.file && (group === test.group || titles.join() === test.titles.join());
      const parts = tests.filter(isBound).map((other) => partsByTest.get(other));
      expect(parts).toEqual(parts.map(() => [parts[0][0]]));
    }
  });
  fc.assert(property, SEED);
});

test('equal tests are dealt within 10% of the best, however they lie in files', () => {
  const sizes = fc.array(fc.integer({ min: 1, max: 40 }), { minLength: 1, maxLength: 8 });
  const counts = fc.integer({ min: 2, max: 8 });
  const property = fc.property(sizes, counts, fc.boolean(), (files, count, timed) => {
    const tests = files.flatMap((size, n) => fileOf(`${n}.js`, Array(size).fill(200)));
    const parts = partsOf(tests, count, timingsOf(timed ? tests : []));
    const best = Math.ceil(tests.length / count);
    expect(Math.max(...parts.map(({ length }) => length))).toBeLessThanOrEqual(best * 1.1);
  });
  fc.assert(property, SEED);
});

test('tests weigh their own times, a new one the average, and a skipped one nothing', () => {
  const tests = fileOf('a.js', [600, 100, 100, 100, 100, undefined, 5000]);
  tests[6].skipped = true;
  const loads = partsOf(tests, 2).map((part) =>
    sum(part.map(({ time = 200, skipped }) => (skipped ? 0 : time))),
  );
  expect(loads).toEqual([600, 600]);
});

test('files with a slow setup stay whole, unless cutting one shortens the slowest part', () => {
  const filesIn = (part) => [...new Set(part.map(({ file }) => file))];
  const slow = (file, tests) => fileOf(file, Array(tests).fill(100), 5000);
  const alike = [...slow('a.js', 10), ...slow('b.js', 10)];
  expect(partsOf(alike, 2).map(filesIn)).toEqual([['a.js'], ['b.js']]);
  expect(partsOf(slow('a.js', 10), 2).map(({ length }) => length)).toEqual([5, 5]);
});

test('tests fill the room that the other packages of a monorepo leave', () => {
  const tests = fileOf('a.js', Array(10).fill(100));
  const { files, tests: times } = timingsOf(tests, 'e2e');
  files.set(unitOf('api', { file: 'b.js' }), 600);
  const sizes = partsOf(tests, 2, { files, tests: times }, 'e2e').map(({ length }) => length);
  expect(sizes).toEqual([8, 2]);
});

test('parts that found other tests in the same files have not dealt the same', () => {
  const dealt = (index, size) =>
    splitOf({ index, count: 2 }, fileOf('a.js', Array(size).fill(1)), timingsOf([])).dealt;
  expect(dealt(2, 4)).toBe(dealt(1, 4));
  expect(dealt(2, 5)).not.toBe(dealt(1, 4));
});

test.for([
  ['playwright', 'merged'],
  ['playwright', 'apart'],
  ['jest', 'merged'],
])("the times of %s's tests, from parts that are %s", async ([framework, form]) => {
  const run = { framework, entry: 'e', extent: 'whole', ending: 'passed' };
  const partWith = (title, stop, more) => {
    const timings = [{ file: 'a.js', duration: 1050 }];
    const place = { file: 'a.js', titles: [title] };
    const test = { id: title, place, status: 'success', tags: [], attachments: [], timings };
    return [
      { type: 'account', account: { id: title, began: 1, runs: [run] } },
      { type: 'finished', test: { ...test, start: 0, stop, ...more } },
    ];
  };
  const attempts = [{ status: 'fail', start: 0, stop: 30 }];
  const parts = [partWith('one', 50), partWith('two', 20, { attempts })];
  const reports = (form === 'merged' ? [parts.flat()] : parts).map((events) => {
    const file = new Project().path('r.subunit');
    const sink = openReport('subunit', file, '');
    sink.write(events);
    sink.end();
    return file;
  });
  const times = { setup: 1000, tests: { '["one"]': 50, '["two"]': 50 } };
  const { tests } = await readTimings(reports);
  expect([...tests]).toEqual(framework === 'jest' ? [] : [['\0a.js', times]]);
});
