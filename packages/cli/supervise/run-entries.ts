import { isFailure, tracebackIn, type TestResult } from '../../../shared/model/events.js';
import { withMoreText } from './run-record.js';

interface Entry {
  readonly run: string;
  readonly test: TestResult;
}

/** The entries that stand for whole runs. Those that share an id become one, and a failure wins. */
export class RunEntries {
  readonly #byId = new Map<string, Entry>();

  get failed(): boolean {
    return this.all().some(({ test }) => isFailure(test.status));
  }

  all(): Entry[] {
    return [...this.#byId.values()];
  }

  add(test: TestResult, run: string): void {
    const held = this.#byId.get(test.id);
    if (!held || !isFailure(held.test.status)) this.#byId.set(test.id, { run, test });
    else if (isFailure(test.status)) {
      const both = { ...withMoreText(held.test, `\n${tracebackIn(test)}`), errors: undefined };
      this.#byId.set(test.id, { ...held, test: both });
    }
  }
}
