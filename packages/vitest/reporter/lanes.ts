/** Where a file ran, and for how long. */
import type { TestModule } from 'vitest/node';

/** The file's slot in the pool, which Vitest tells reporters from version 5. */
export function workerOf(module: TestModule): number | undefined {
  const { concurrencyId } = module.diagnostic() as { concurrencyId?: number };
  return concurrencyId || undefined;
}

/** In milliseconds, with the start of its worker and environment, its imports and its hooks. */
export function wholeTimeOf(module: TestModule): number {
  const times = module.diagnostic();
  const beforeLoading = times.prepareDuration + times.environmentSetupDuration;
  return beforeLoading + times.setupDuration + times.collectDuration + times.duration;
}

/** Merged reports replay one file after another, so only their times show which ran at once. */
export class ReplayedLanes {
  readonly #busyUntil: number[] = [];

  take(module: TestModule): number {
    let start = Infinity;
    let stop = 0;
    for (const testCase of module.children.allTests()) {
      const times = testCase.diagnostic();
      if (!times) continue;
      start = Math.min(start, times.startTime);
      stop = Math.max(stop, times.startTime + times.duration);
    }
    const free = this.#busyUntil.findIndex((time) => time <= start);
    const lane = free < 0 ? this.#busyUntil.length : free;
    this.#busyUntil[lane] = Math.max(this.#busyUntil[lane] ?? 0, stop);
    return lane;
  }
}
