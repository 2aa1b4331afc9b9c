import { startClock } from '../process/clock.js';

/** How far the clock of a worker or browser may differ from ours. */
const TOLERANCE_MS = 1000;
const LAST_SUBUNIT_TIME = 2 ** 32 * 1000 - 1000;

export interface Span {
  readonly start: number;
  readonly stop: number;
}

/** Believes a framework's times only if they lie within the run: fake timers leak into them. */
export class Timeline {
  readonly #clock = startClock();
  readonly #opened = this.#clock();
  readonly #replayed: boolean;
  #latest: number | undefined;
  #credibleUntil: number;

  /** A replayed run took place earlier, so there the present is the latest time seen. */
  constructor(replayed: boolean) {
    this.#replayed = replayed;
    this.#credibleUntil = replayed ? LAST_SUBUNIT_TIME : this.#opened;
  }

  now(): number {
    return (this.#replayed ? this.#latest : undefined) ?? this.#clock();
  }

  believed(time: number | undefined): number | undefined {
    if (time === undefined) return undefined;
    const earliest = this.#replayed ? 0 : this.#opened - TOLERANCE_MS;
    // The clock is read only once a time has outrun the last reading.
    if (time > this.#credibleUntil && !this.#replayed) {
      this.#credibleUntil = this.#clock() + TOLERANCE_MS;
    }
    return time >= earliest && time <= this.#credibleUntil ? time : undefined;
  }

  /** Works out whichever of the two is missing or cannot be true. */
  span(believedStart: number | undefined, duration: number | undefined): Span {
    const now = this.now();
    const length = duration !== undefined && duration >= 0 ? duration : undefined;
    const start = believedStart ?? this.believed(now - (length ?? 0)) ?? now;
    const end = length === undefined ? undefined : this.believed(start + length);
    const stop = end ?? Math.max(start, now);
    if (believedStart !== undefined) this.#latest = Math.max(this.#latest ?? stop, stop);
    return { start, stop };
  }
}
