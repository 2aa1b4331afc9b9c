import type { TestModule } from 'vitest/node';

/** The file's slot in the pool, which Vitest tells reporters from version 5. */
export function workerOf(module: TestModule): number | undefined {
  const { concurrencyId } = module.diagnostic() as { concurrencyId?: number };
  return concurrencyId || undefined;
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
