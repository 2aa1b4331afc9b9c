/** Holds the results of `--load-list` to the ids that it names. */
import {
  ERROR_TOKEN,
  isFailure,
  type RunEvent,
  type TestResult,
  type TestStart,
} from '../../../shared/model/events.js';
import { toAscii } from '../../../shared/model/text.js';
import { withoutRunNumber } from '../../../shared/model/unfinished.js';
import type { UnknownIds } from '../../../shared/run/ids/selection.js';
import { healed, type Conclusion, type Expectations } from './expectations.js';

export class RequestedTests implements Expectations {
  /** What the runs are to select. Undefined if they are to run as they do without a selection. */
  readonly idsForRuns: readonly string[] | undefined;

  readonly #asked: ReadonlySet<string>;
  /** The ids that have no outcome yet, by their ASCII spelling. */
  readonly #unanswered: Map<string, string>;
  /** What the runs are asked for only on behalf of ids that end in `~run2` and the like. */
  readonly #helpers: ReadonlySet<string>;
  #cutShort = false;

  /** `wrapperId` is the entry of `testwire run`, which no run below it knows. */
  constructor(ids: readonly string[], wrapperId: string | undefined) {
    this.#unanswered = new Map(ids.map((id) => [toAscii(id), id]));
    this.#asked = new Set(this.#unanswered.keys());
    const helpers = wrapperId ? [...this.#asked].map(withoutRunNumber) : [];
    this.#helpers = new Set(helpers.filter((id) => !this.#asked.has(id)));
    const isPlain = wrapperId && this.#asked.has(toAscii(wrapperId));
    this.idsForRuns = isPlain ? undefined : [...ids, ...this.#helpers];
  }

  /** Takes back what nobody asked for, unless it fails. */
  admit(event: RunEvent, numbered: boolean): RunEvent {
    const { type, test } = event;
    if (type !== 'finished' && type !== 'listed') return event;
    const id = toAscii(test.id);
    const withdrawn = { type: 'withdrawn', test } as const;
    const isExtra =
      this.idsForRuns && (this.#helpers.has(id) || (numbered && !this.#asked.has(id)));
    if (type === 'finished' && isFailure(test.status)) {
      this.#cutShort ||= test.entry === 'run';
    } else if (isExtra) {
      return withdrawn;
    } else if (type === 'finished' && test.detail === 'not-run') {
      this.#cutShort = true;
      // To testr a skip would mean that the test is no longer failing.
      return withdrawn;
    }
    this.#unanswered.delete(id);
    return event;
  }

  conclude(unknown: UnknownIds | undefined, own: TestStart): Conclusion {
    const hasRunAll = !this.idsForRuns && !this.#cutShort;
    const named = new Set(unknown?.ids);
    const [results, ids]: [TestResult[], string[]] = [[], []];
    for (const [id, spelling] of this.#unanswered) {
      if (hasRunAll && withoutRunNumber(id).endsWith(ERROR_TOKEN)) {
        const isOwn = spelling === own.id;
        results.push(
          healed(
            { ...own, id: spelling, place: isOwn ? own.place : undefined },
            isOwn ? 'run' : 'scope',
          ),
        );
      } else if (hasRunAll || named.has(id)) {
        ids.push(id);
      }
    }
    return { results, unknown: { ids, failedScope: unknown?.failedScope } };
  }
}
