/** Turns a row's bars into rectangles. Most bars of a large run share their pixel with others. */
import type { Kind, Span, Test } from '../tests.js';
import type { Bar } from './rows.js';
import type { Viewport } from './viewport.js';

/** Its ends are pixels. */
export interface Shape {
  readonly from: number;
  to: number;
  /** Absent if the shape stands for several. */
  test: Test | undefined;
}

/** In the order of painting, so that trouble is on top. */
export type Layers = Record<Kind, Shape[]>;

export const THIN_PIXELS = 2;

/** However short a test is, it can be seen. */
function minWidth(kind: Kind): number {
  return kind === 'failed' || kind === 'flaky' ? 2 * THIN_PIXELS : THIN_PIXELS;
}

/** A wide bar leaves a gap before the next. */
export function pixelsOf(bar: Bar, viewport: Viewport): Span {
  const from = Math.round(Math.max(viewport.left, viewport.xOf(bar.from)));
  const to = Math.round(Math.min(viewport.left + viewport.width, viewport.xOf(bar.to)));
  const end = to - from > THIN_PIXELS ? to - 1 : to;
  return { from, to: Math.max(end, from + minWidth(bar.kind)) };
}

export function shapesOf(
  bars: readonly Bar[],
  viewport: Viewport,
  matches: (bar: Bar) => boolean,
): { dimmed: Layers; bright: Layers } {
  const layers = (): Layers => ({
    passed: [],
    skipped: [],
    xfail: [],
    known: [],
    flaky: [],
    failed: [],
  });
  const [dimmed, bright] = [layers(), layers()];
  for (const bar of bars) {
    if (!viewport.includes(bar)) continue;
    const { from, to } = pixelsOf(bar, viewport);
    const shapes = (matches(bar) ? bright : dimmed)[bar.kind];
    const last = shapes[shapes.length - 1];
    if (last && from <= last.to && to - from <= 2 * THIN_PIXELS) {
      if (last.to - last.from <= 2 * THIN_PIXELS) last.test = undefined;
      last.to = Math.max(last.to, to);
    } else {
      shapes.push({ from, to, test: bar.test });
    }
  }
  return { dimmed, bright };
}
