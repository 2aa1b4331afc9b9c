/** The run's own `__error__` entry: what it says while the run goes on, and what it says at the end. */
import type { TestResult } from '../model/events.js';
import { DID_NOT_FINISH, KILLED } from '../model/unfinished.js';
import type { EventBatcher } from './event-batcher.js';
import type { Ledger } from './ledger.js';

export class RunEntry {
  /** The entry as a success, if it was asked for by id. It stands unless something goes wrong. */
  healthy: TestResult | undefined;

  readonly #ledger: Ledger;
  readonly #events: EventBatcher;
  readonly #suspects: unknown[] = [];

  constructor(ledger: Ledger, events: EventBatcher) {
    this.#ledger = ledger;
    this.#events = events;
  }

  suspect(cause: unknown): void {
    this.#suspects.push(cause);
  }

  didNotFinish(cause: string): void {
    this.#ledger.fail([`${DID_NOT_FINISH}: ${cause}`, ...this.#suspects], {});
  }

  /** The last line of defence: the framework fails the run, so the report has to fail too. */
  ensureFailure(failure: unknown): void {
    if (this.#events.firstFailure ?? this.#ledger.runEntry.errors.length > 0) return;
    this.#ledger.fail([...this.#suspects, failure], {});
  }

  /** What stands if the process dies now. */
  draft(): TestResult {
    const { results, runEntry } = this.#ledger;
    const unfinished = results.describe([`${DID_NOT_FINISH}: ${KILLED}`, ...this.#suspects]);
    const errors = [...runEntry.errors, ...unfinished];
    const guess = { error: runEntry.errors.length, opening: DID_NOT_FINISH };
    return { ...results.ofScope({ ...runEntry, errors }, undefined, false), guess };
  }

  final(): TestResult | undefined {
    const { results, runEntry, timeline } = this.#ledger;
    if (runEntry.errors.length === 0) return this.healthy;
    return results.ofScope({ ...runEntry, time: timeline.now() }, undefined, true);
  }
}
