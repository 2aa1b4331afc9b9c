// What stackviz and subunit2sql need of a stream, as docs/stackviz.md lists it.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { StackvizReport } from '../../packages/views/stackviz/report.ts';
import { plainDecode } from '../support/plain-decode.js';
import { readSubunit } from '../support/read-subunit.js';
import { EPOCH, finished, PNG, result, written } from './streams.js';

const convert = (events) => written((destination) => new StackvizReport(destination), events);
const during = (start, stop) => ({ start: EPOCH * 1000 + start, stop: EPOCH * 1000 + stop });
const FAILED = { files: { traceback: 'Error: no\n' } };

test('every result keeps an id, a status and attachments of its own', async () => {
  const karma = { file: undefined, titles: ['cart v1.2', 'GET /a'] };
  const attachments = [
    { name: 'shot', bytes: PNG, mimeType: 'image/png' },
    { name: 'a-b', text: 'one' },
    { name: 'a b', text: 'two' },
  ];
  const { outcomes, byId } = await readSubunit(
    convert([
      { type: 'empty', test: result('nothing') },
      ...finished(
        result('', 'fail', { ...FAILED, place: karma, route: 'Firefox 1.0' }),
        result('', 'success', { place: karma, route: 'Chrome' }),
        result('parses [1]', 'xfail', { place: { file: 'src/b.test.js', project: 'web' } }),
        result('parses (1)', 'uxsuccess', { place: { file: 'src/b.test.js', project: 'web' } }),
        result('t', 'skip', { id: 'a.test.js.t~2', attachments }),
        ...['a.B.test[x.y]', 'src/c.spec.ts.d.takes 1.5 s', 'run_time'].map((id) => ({
          ...result('', 'success', { id }),
          place: undefined,
        })),
      ),
    ]),
  );
  expect(outcomes).toEqual({
    'cart v1_2.GET _a {Firefox 1_0}': 'fail',
    'cart v1_2.GET _a {Chrome}': 'success',
    'web.src.b_test_js.parses {1}': 'success',
    'web.src.b_test_js.parses {1}-2': 'fail unexpected-pass',
    'a_test_js.t-2': 'skip',
    'a.B.test{x_y}': 'success',
    'src.c_spec_ts.d.takes 1_5 s': 'success',
    'run_time-2': 'success',
  });
  expect(byId['a_test_js.t-2'].text).toEqual({
    shot: 'image/png, 13 bytes',
    a_b: 'one',
    a_b_2: 'two',
  });
});

test('a failure outside tests is wide enough to see, in a lane of its own', async () => {
  const error = result('__error__', 'fail', { ...FAILED, tags: ['outside-test'], ...during(9, 9) });
  const { tests } = await readSubunit(
    convert(finished(result('a', 'success', during(0, 4000)), error)),
  );
  expect(tests.map(({ lane, start, stop }) => [lane, stop - start])).toEqual([
    ['worker-0', 4000],
    ['worker-1', 100],
  ]);
});

test('skipped tests open no lanes, however many share an instant', () => {
  const skips = Array.from({ length: 2000 }, (_, n) => result(`s${n}`, 'skip', during(5, 5)));
  const results = [
    result('a', 'success', during(0, 5)),
    ...skips,
    result('b', 'fail', during(5, 9)),
  ];
  const tags = plainDecode(convert(finished(...results))).flatMap((x) => x.tags ?? []);
  expect(new Set(tags)).toEqual(new Set(['worker-0']));
});

test('a run without tests has none', () => {
  expect(plainDecode(convert([])).map(({ id }) => id)).toEqual([null]);
});

test('whatever the run, ids are safe and distinct, and lanes have no gap and no overlap', () => {
  const title = fc.string({
    unit: fc.constantFrom(...'a./~[]() é', 'x'.repeat(200)),
    maxLength: 4,
  });
  const one = fc.record({
    titles: fc.array(title, { minLength: 1, maxLength: 2 }),
    status: fc.constantFrom('success', 'fail', 'skip'),
    route: fc.constantFrom(undefined, 'One', 'Two'),
    tags: fc.subarray(['worker-3', 'workers', 'y'.repeat(300)]),
    start: fc.nat(20),
    length: fc.constantFrom(0, 0.4, 3, 15),
  });
  const property = fc.property(fc.array(one, { minLength: 1 }), (run) => {
    const results = run.map(({ titles, status, start, length, ...rest }) =>
      result('', status, { place: { titles }, ...during(start, start + length), ...rest }),
    );
    const packets = plainDecode(convert(finished(...results))).filter(({ status }) => status);
    const drawnUntil = [];
    for (let at = 0; at < packets.length; at += 2) {
      const [{ microseconds: start }, { id, tags, microseconds: stop }] = packets.slice(at);
      expect(id).toMatch(/^[^/~[\]()]{1,256}$/);
      const lanes = tags.filter((tag) => tag.startsWith('worker'));
      expect([lanes.length, tags.join().length <= 255]).toEqual([1, true]);
      const lane = Number(lanes[0].slice('worker-'.length));
      expect(lane).toBeLessThanOrEqual(drawnUntil.length);
      expect(start).toBeGreaterThanOrEqual(drawnUntil[lane] ?? 0);
      expect((drawnUntil[lane] = stop)).toBeGreaterThan(start);
    }
    expect(new Set(packets.map(({ id }) => id)).size).toBe(run.length);
  });
  fc.assert(property, { seed: 21 });
});
