/** Holds the results of a selection to what was asked for, where no single run can. */
import {
  ERROR_TOKEN,
  isFailure,
  type RunEvent,
  type TestResult,
  type TestStart,
} from '../../../shared/model/events.js';
import { toAscii } from '../../../shared/model/text.js';
import {
  runErrorId,
  runFailure,
  withoutRunNumber,
  WRAPPER,
} from '../../../shared/model/unfinished.js';
import { warn } from '../../../shared/process/files.js';
import type { UnknownIds } from '../../../shared/run/ids/selection.js';

const GONE =
  'This failed in the earlier run, and the rerun found no test with its id. ' +
  'If it was renamed or removed, run the whole suite again.\n';

export interface TestRequest {
  readonly ids: readonly string[];
  /** For a rerun: the result that made it ask for each id, by the id's ASCII spelling. */
  readonly earlier?: ReadonlyMap<string, TestResult>;
  /** The whole suite has to run, whatever the ids. */
  readonly everything?: boolean;
}

export interface Conclusion {
  readonly results: readonly TestResult[];
  readonly unknown?: UnknownIds;
}

export class RequestedTests {
  /** What the runs are to select. Undefined if they are to run as they do without a selection. */
  readonly idsForRuns: readonly string[] | undefined;

  readonly #earlier: TestRequest['earlier'];
  readonly #asked: ReadonlySet<string>;
  /** The ids that have no outcome yet, by their ASCII spelling. */
  readonly #unanswered: Map<string, string>;
  /** What the runs are asked for only on behalf of other ids. */
  readonly #helpers: ReadonlySet<string>;
  /** A driver cannot say that the run of another framework is healthy. */
  readonly #runErrorEnding: string;
  #failed = false;
  #failedOutsideTests = false;
  #cutShort = false;

  /** `ownId` is the entry of the command `name`, which no run below `testwire run` knows. */
  constructor({ ids, earlier, everything = false }: TestRequest, name: string, ownId: string) {
    const wraps = name === WRAPPER;
    this.#runErrorEnding = wraps ? ERROR_TOKEN : runErrorId(name);
    this.#earlier = earlier;
    this.#unanswered = new Map(ids.map((id) => [toAscii(id), id]));
    this.#asked = new Set(this.#unanswered.keys());
    const helpers = wraps ? [...this.#asked].map(withoutRunNumber) : [];
    this.#helpers = new Set(helpers.filter((id) => !this.#asked.has(id)));
    const isPlain = everything || (wraps && this.#asked.has(toAscii(ownId)));
    this.idsForRuns = isPlain ? undefined : [...ids, ...this.#helpers];
  }

  /** Takes back what nobody asked for, unless it fails. `numbered` is for an id that two runs have. */
  admit(event: RunEvent, numbered: boolean): RunEvent {
    const { type, test } = event;
    if (type !== 'finished' && type !== 'listed') return event;
    const id = toAscii(test.id);
    const withdrawn = { type: 'withdrawn', test } as const;
    const isExtra =
      this.idsForRuns && (this.#helpers.has(id) || (numbered && !this.#asked.has(id)));
    if (type === 'finished' && isFailure(test.status)) {
      this.#failed = true;
      this.#failedOutsideTests ||= test.entry !== undefined;
      this.#cutShort ||= test.entry === 'run';
    } else if (isExtra) {
      return withdrawn;
    } else if (type === 'finished' && test.detail === 'not-run') {
      this.#cutShort = true;
      // To testr a skip would mean that the test is no longer failing.
      if (!this.#earlier) return withdrawn;
    }
    this.#unanswered.delete(id);
    return event;
  }

  /** `unknown` is what every run has said, and `own` stands for the command. */
  conclude(unknown: UnknownIds | undefined, own: TestStart): Conclusion {
    const results = this.idsForRuns || this.#cutShort ? [] : this.#takeHealthyScopes(own);
    const named = new Set(unknown?.ids);
    const isUnknown = (id: string): boolean => (this.idsForRuns ? named.has(id) : !this.#cutShort);
    const ids: string[] = [];

    for (const [id, spelling] of this.#unanswered) {
      const before = this.#earlier?.get(id);
      const test = { ...own, id: spelling, route: before?.route, place: before?.place };
      const isGone = !this.#failed || (isUnknown(id) && !this.#failedOutsideTests);
      if (before?.entry === 'run') continue;
      if (before && isGone && isFailure(before.status)) {
        warn(`"${spelling}" failed in the earlier run, and no longer exists`);
        results.push({ ...runFailure(test, GONE), entry: before.entry });
        continue;
      }
      if (isUnknown(id)) ids.push(id);
      // The next rerun may have only this report to go by.
      if (before && !isGone) results.push(notRun(test));
    }
    return { results, unknown: { ids, failedScope: unknown?.failedScope } };
  }

  /** The whole command has run, and the failures outside tests that were asked about are gone. */
  #takeHealthyScopes(own: TestStart): TestResult[] {
    const results: TestResult[] = [];
    for (const [id, spelling] of this.#unanswered) {
      const before = this.#earlier?.get(id);
      const ending = before?.entry === 'run' ? this.#runErrorEnding : ERROR_TOKEN;
      if (!withoutRunNumber(id).endsWith(ending)) continue;
      this.#unanswered.delete(id);
      const { route, place } = before ?? (spelling === own.id ? own : {});
      const entry = runFailure({ ...own, id: spelling, route, place }, '');
      results.push({ ...entry, entry: before?.entry ?? 'run', status: 'success', attachments: [] });
    }
    return results;
  }
}

function notRun(test: TestStart): TestResult {
  const attachments = [{ name: 'reason', text: 'the rerun did not reach it' }];
  return {
    ...test,
    status: 'skip',
    detail: 'not-run',
    stop: test.start,
    attachments,
  };
}
