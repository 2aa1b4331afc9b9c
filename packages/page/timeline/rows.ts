/** Lays the tests out in a lane per worker. A lane has several rows if its tests overlap. */
import { compareNames } from '../orders.js';
import { kindOfAttempt, startOf, type Kind, type Span, type Test } from '../tests.js';

/** Its times are milliseconds from the start of the run. */
export interface Bar extends Span {
  readonly test: Test;
  readonly kind: Kind;
  /** From 0, if the test had several. */
  readonly attempt: number | undefined;
}

export interface Row {
  /** The lane's name, in its first row only. */
  readonly label: string | undefined;
  /** In order of their start. */
  readonly bars: readonly Bar[];
}

const MAX_ROWS_IN_LANE = 32;
/** Frameworks round their times, so tests that ran in turn can seem to overlap a little. */
const ROUNDING_MS = 2;

function pack(bars: Bar[]): Bar[][] {
  const first = { bars: [] as Bar[], end: -Infinity };
  const rows = [first];
  for (const bar of bars.sort((a, b) => a.from - b.from)) {
    let row = bar.to === bar.from ? first : rows.find(({ end }) => end <= bar.from + ROUNDING_MS);
    if (!row && rows.length < MAX_ROWS_IN_LANE) rows.push((row = { bars: [], end: -Infinity }));
    row ??= rows.reduce((a, b) => (b.end < a.end ? b : a));
    row.bars.push(bar);
    row.end = Math.max(row.end, bar.to);
  }
  return rows.map((row) => row.bars);
}

export function layOut(tests: readonly Test[], origin: number): Row[] {
  const lanes = new Map<string, Bar[]>();
  const add = (lane: string, bar: Bar): void => {
    if (!lanes.get(lane)?.push(bar)) lanes.set(lane, [bar]);
  };
  for (const test of tests) {
    const { kind, attempts, duration = 0 } = test;
    const ownLane = test.worker ?? test.route ?? '';
    const from = (startOf(test) ?? NaN) - origin;
    if (Number.isNaN(from)) continue;
    attempts?.forEach(({ status, start, stop = start, lane = ownLane }, attempt) => {
      if (start === undefined || stop === undefined) return;
      const span = { from: start - origin, to: stop - origin };
      add(lane, { test, kind: kindOfAttempt(status), attempt, ...span });
    });
    add(ownLane, { test, kind, attempt: attempts?.length, from, to: from + duration });
  }
  const unnamed = lanes.size > 1 ? 'other' : 'tests';
  return [...lanes]
    .sort(([a], [b]) => Number(!a) - Number(!b) || compareNames(a, b))
    .flatMap(([name, bars]) =>
      pack(bars).map((row, index) => ({
        label: index > 0 ? undefined : name || unnamed,
        bars: row,
      })),
    );
}
