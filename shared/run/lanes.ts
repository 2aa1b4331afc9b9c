import type { Worker } from '../model/attempt.js';

/** Numbers workers from 0 without gaps, as stackviz needs. */
export class Lanes {
  readonly #tags = new Map<Worker, string>();
  readonly #busySlots = new Set<Worker>();

  /** A lane is taken only by a result that is final, so none can stay empty. */
  tag(worker: Worker | undefined, final: boolean): string {
    if (worker === undefined) return 'worker-0';
    let tag = this.#tags.get(worker);
    if (tag === undefined) {
      tag = `worker-${this.#tags.size}`;
      if (final) this.#tags.set(worker, tag);
    }
    return tag;
  }

  /** Stands in for a worker that the framework does not name. */
  acquireSlot(): Worker {
    let index = 0;
    while (this.#busySlots.has(`slot ${index}`)) index++;
    this.#busySlots.add(`slot ${index}`);
    return `slot ${index}`;
  }

  releaseSlot(slot: Worker): void {
    this.#busySlots.delete(slot);
  }
}
