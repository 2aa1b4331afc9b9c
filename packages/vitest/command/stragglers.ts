/**
 * Vitest announces tests in batches, and a worker in an endless loop never sends its last batch. So
 * our setup file also sends each result ahead, without an event. This finds those whose event is late.
 */
import type { RunnerTaskResultPack } from 'vitest';

/** Vitest sends a batch after 100 ms. */
const LATE_MS = 300;

// Taken at load, as Vitest takes its own.
const { setTimeout, clearTimeout } = globalThis;

export class Stragglers {
  readonly #announce: (id: string, hasEnded: boolean) => void;
  #older = new Map<string, boolean>();
  #newer = new Map<string, boolean>();
  #timer: NodeJS.Timeout | undefined;

  /** `announce` also gets tests whose own event has come meanwhile. */
  constructor(announce: (id: string, hasEnded: boolean) => void) {
    this.#announce = announce;
  }

  hear(packs: readonly RunnerTaskResultPack[]): void {
    // A test that repeats has a state after its first round, but a duration only at its end.
    for (const [id, result] of packs) this.#newer.set(id, result?.duration !== undefined);
    this.#timer ??= setTimeout(() => this.#age(), LATE_MS).unref();
  }

  flush(): void {
    this.#age();
    this.#age();
  }

  #age(): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    for (const [id, hasEnded] of this.#older) this.#announce(id, hasEnded);
    [this.#older, this.#newer] = [this.#newer, new Map<string, boolean>()];
    if (this.#older.size > 0) this.hear([]);
  }
}
