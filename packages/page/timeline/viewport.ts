import { clamp, HOUR, MINUTE, SECOND } from '../numbers.js';
import type { Span } from '../tests.js';

const SHORTEST_MS = 1;
const MIN_TICK_PIXELS = 72;
const TICK_STEPS = [
  ...[0.1, 1, 10, 100, SECOND].flatMap((unit) => [unit, 2 * unit, 5 * unit]),
  ...[10, 15, 30].map((seconds) => seconds * SECOND),
  ...[1, 2, 5, 10, 15, 30].map((minutes) => minutes * MINUTE),
];

/** The stretch of the run that is in sight, and the pixels that it is drawn on. */
export class Viewport {
  readonly total: number;
  from = 0;
  length: number;
  left = 0;
  width = 1;

  constructor(duration: number) {
    this.total = this.length = Math.max(duration, SHORTEST_MS);
  }

  get msPerPixel(): number {
    return this.length / this.width;
  }

  /** A round number of milliseconds that leaves room for a label. */
  get tickStep(): number {
    const least = MIN_TICK_PIXELS * this.msPerPixel;
    return TICK_STEPS.find((step) => step >= least) ?? Math.ceil(least / HOUR) * HOUR;
  }

  xOf(time: number): number {
    return this.left + (time - this.from) / this.msPerPixel;
  }

  timeAt(x: number): number {
    return this.from + (x - this.left) * this.msPerPixel;
  }

  includes({ from, to }: Span): boolean {
    return to >= this.from && from <= this.from + this.length;
  }

  pan(pixels: number): void {
    this.#moveTo(this.from + pixels * this.msPerPixel);
  }

  /** The moment `pivot` stays where it is. */
  zoom(factor: number, pivot: number): void {
    const share = clamp((pivot - this.from) / this.length, 0, 1);
    const fixed = this.from + share * this.length;
    this.length = clamp(this.length / factor, SHORTEST_MS, this.total);
    this.#moveTo(fixed - share * this.length);
  }

  centre({ from, to }: Span, length = this.length): void {
    this.length = clamp(length, SHORTEST_MS, this.total);
    this.#moveTo((from + to - this.length) / 2);
  }

  #moveTo(time: number): void {
    this.from = clamp(time, 0, this.total - this.length);
  }
}
