/** Decides where converted output says that a run had no tests. */
import type { RunEvent, TestStart } from '../../../shared/model/events.js';
import { shareKey } from './shares.js';
import { emptyRun } from '../read/stages.js';

/**
 * stackviz takes that event for a test, so it is written only where something would be lost
 * without it: in output that has nothing else, and for a shard or part that has no result there.
 */
export class EmptyRuns {
  readonly #candidates = new Map<string, RunEvent>();
  readonly #written = new Set<string>();

  /** For a run that had no tests, or a test that is left out. */
  noteDropped(event: RunEvent & { test: TestStart }): void {
    const key = shareKey(event.test);
    if (this.#candidates.has(key)) return;
    this.#candidates.set(key, event.type === 'empty' ? event : emptyRun(event.test));
  }

  noteWritten({ type, test }: RunEvent): void {
    if (test) this.#written.add(type === 'finished' ? shareKey(test) : '');
  }

  events(): RunEvent[] {
    const shares = [...this.#candidates].filter(([key]) => key && !this.#written.has(key));
    if (shares.length + this.#written.size > 0) return shares.map(([, event]) => event);
    return [this.#candidates.get('') ?? emptyRun()];
  }
}

/** For several passes in one report, of which one may have had tests and another none. */
export function withoutNeedlessEmpties(events: readonly RunEvent[]): RunEvent[] {
  const emptyRuns = new EmptyRuns();
  for (const event of events) {
    if (event.type === 'empty') emptyRuns.noteDropped(event);
    else emptyRuns.noteWritten(event);
  }
  return [...events.filter(({ type }) => type !== 'empty'), ...emptyRuns.events()];
}
