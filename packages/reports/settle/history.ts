/** How often each test failed or was flaky, over many runs. Only those that did are kept by name. */
import {
  isAboutInput,
  isFailure,
  type RunEvent,
  type TestResult,
} from '../../../shared/model/events.js';
import { detached, earlierAttempts, failureText, headline } from '../describe.js';
import { Fingerprints } from '../fingerprints.js';

export interface Trouble {
  /** The name of the report. */
  readonly report: string;
  readonly time: number | undefined;
  readonly error: string;
  readonly isKnown: boolean;
}

export interface TestHistory {
  readonly id: string;
  /** Each counts runs. A run in which the test was skipped or absent is none of its runs. */
  readonly runs: number;
  readonly failed: number;
  readonly flaky: number;
  readonly last: Trouble;
}

interface Tally {
  readonly id: string;
  /** It has a result only in the runs in which it failed. */
  readonly isOutsideTest: boolean;
  failed: number;
  flaky: number;
  last: Trouble;
}

export class History {
  runs = 0;
  readonly #numbers = new Fingerprints();
  /** By the test's number. */
  readonly #runCounts: number[] = [];
  readonly #lastRuns: number[] = [];
  readonly #tallies = new Map<number, Tally>();

  get tests(): number {
    return this.#numbers.size - [...this.#tallies.values()].filter((x) => x.isOutsideTest).length;
  }

  /** Returns whether the run had any result. Of several with one id, the worst stands for all. */
  async addRun(report: string, batches: AsyncIterable<readonly RunEvent[]>): Promise<boolean> {
    const run = this.runs + 1;
    const counted = new Map<number, 'failed' | 'flaky'>();
    for await (const events of batches) {
      for (const { type, test } of events) {
        if (type !== 'finished' || isAboutInput(test)) continue;
        this.runs = run;
        const failed = isFailure(test.status) || test.detail === 'known';
        if (!failed && (test.status === 'skip' || test.entry)) continue;

        const number = this.#numbers.numberOf(test.id);
        if (this.#lastRuns[number] !== run)
          this.#runCounts[number] = (this.#runCounts[number] ?? 0) + 1;
        this.#lastRuns[number] = run;
        if (!(failed || test.flaky) || counted.get(number) === 'failed') continue;

        const tally = this.#tally(number, test, troubleOf(test, report, failed));
        if (counted.has(number)) tally.flaky--;
        tally[failed ? 'failed' : 'flaky']++;
        counted.set(number, failed ? 'failed' : 'flaky');
      }
    }
    return this.runs === run;
  }

  /** The most often troubled first, and of those the one with the fewest runs. */
  ranking(): TestHistory[] {
    const tests = [...this.#tallies].map(([number, { isOutsideTest, ...tally }]) => ({
      ...tally,
      runs: isOutsideTest ? this.runs : (this.#runCounts[number] ?? 0),
    }));
    return tests.sort(
      (a, b) =>
        b.failed + b.flaky - (a.failed + a.flaky) ||
        a.runs - b.runs ||
        b.failed - a.failed ||
        (a.id < b.id ? -1 : 1),
    );
  }

  /** Files may be named in any order. Without times, the one named last is the latest. */
  #tally(number: number, { id, entry }: TestResult, last: Trouble): Tally {
    let tally = this.#tallies.get(number);
    tally ??= { id: detached(id), isOutsideTest: !!entry, failed: 0, flaky: 0, last };
    this.#tallies.set(number, tally);
    if ((last.time ?? Infinity) >= (tally.last.time ?? 0)) tally.last = last;
    return tally;
  }
}

function troubleOf(test: TestResult, report: string, failed: boolean): Trouble {
  const text = failed ? failureText(test) : (earlierAttempts(test).at(-1)?.text ?? '');
  const error = detached(headline(text));
  return { report, time: test.start ?? test.stop, error, isKnown: test.detail === 'known' };
}
