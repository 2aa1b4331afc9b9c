/** Finds bars: under the pointer, and next to the selected one. */
import { KINDS, type Test } from '../tests.js';
import type { Bar, Row } from './rows.js';

export interface Position {
  readonly row: number;
  readonly bar: Bar;
}

export function middleOf({ from, to }: Bar): number {
  return (from + to) / 2;
}

function distance({ from, to }: Bar, time: number): number {
  return Math.max(from - time, time - to, 0);
}

function least(bars: readonly Bar[], cost: (bar: Bar) => number): Bar | undefined {
  return bars.length > 0 ? bars.reduce((a, b) => (cost(b) < cost(a) ? b : a)) : undefined;
}

/** An attempt without times has no bar, and then that of the last stands for it. */
export function positionOf(
  rows: readonly Row[],
  test?: Test,
  attempt?: number,
): Position | undefined {
  for (const [row, { bars }] of rows.entries()) {
    const bar = bars.find((x) => x.test === test && x.attempt === attempt);
    if (bar) return { row, bar };
  }
  const last = test?.attempts?.length;
  return attempt === last ? undefined : positionOf(rows, test, last);
}

/** Among bars too thin to aim at, the most urgent wins, since it is painted on top. */
export function barAt(bars: readonly Bar[], time: number, reach: number): Bar | undefined {
  const near = bars.filter((bar) => distance(bar, time) <= reach);
  const thin = near.filter(({ from, to }) => to - from <= reach);
  return (
    least(thin, (bar) => KINDS.indexOf(bar.kind) * 2 * reach + distance(bar, time)) ??
    least(near, (bar) => distance(bar, time))
  );
}

/** The next wanted bar in the same row, in the direction of `step`. */
export function along(
  rows: readonly Row[],
  { row, bar }: Position,
  step: 1 | -1,
  wanted: (bar: Bar) => boolean,
): Bar | undefined {
  const bars = rows[row]?.bars.filter((other) => other === bar || wanted(other)) ?? [];
  return bars[bars.indexOf(bar) + step];
}

/** The wanted bar that is closest to `time`, in the next row that has one. */
export function across(
  rows: readonly Row[],
  { row, time }: { row: number; time: number },
  step: 1 | -1,
  wanted: (bar: Bar) => boolean,
): Bar | undefined {
  for (let next = row + step; rows[next]; next += step) {
    const closest = least(rows[next]?.bars.filter(wanted) ?? [], (bar) => distance(bar, time));
    if (closest) return closest;
  }
  return undefined;
}
