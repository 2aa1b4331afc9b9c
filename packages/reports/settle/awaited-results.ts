/** Sees to it that a rerun answers each result that made it run. */
import {
  isFailure,
  type RunEvent,
  type TestResult,
  type TestStart,
} from '../../../shared/model/events.js';
import { toAscii } from '../../../shared/model/text.js';
import { runErrorId, runFailure, WRAPPER } from '../../../shared/model/unfinished.js';
import { warn } from '../../../shared/process/files.js';
import type { UnknownIds } from '../../../shared/run/ids/selection.js';
import { healed, type Conclusion, type Expectations } from './expectations.js';
import { mergeKey } from './survey.js';
import type { RerunPlan } from './unsettled.js';

const GONE =
  'This failed in the earlier run, and the rerun found no test with its id. ' +
  'If it was renamed or removed, run the whole suite again.\n';

function notRun(test: TestStart): TestResult {
  const attachments = [{ name: 'reason', text: 'the rerun did not reach it' }];
  return { ...test, status: 'skip', detail: 'not-run', stop: test.start, attachments };
}

export class AwaitedResults implements Expectations {
  readonly #command: string;
  readonly #runsAll: boolean;
  /** By the ASCII spelling of their ids. */
  readonly #unanswered: Map<string, TestResult>;
  /** Those that the report has yet to repeat. */
  readonly #lasting: Map<string, TestResult>;
  #failed = false;
  #failedOutsideTests = false;
  #cutShort = false;

  /** `command` is a framework, or `run`. */
  constructor({ request, awaited, lasting }: RerunPlan, command: string) {
    this.#command = command;
    this.#runsAll = request.heard?.length === 0;
    this.#unanswered = new Map(awaited.map((result) => [toAscii(result.id), result]));
    this.#lasting = new Map(lasting.map((result) => [mergeKey(result), result]));
  }

  admit(event: RunEvent): RunEvent {
    if (event.type !== 'finished') return event;
    const { id, status, entry, detail } = event.test;
    this.#unanswered.delete(toAscii(id));
    this.#failed ||= isFailure(status);
    this.#failedOutsideTests ||= isFailure(status) && entry !== undefined;
    this.#cutShort ||= detail === 'not-run' || (isFailure(status) && entry === 'run');
    const lasting = this.#lasting.get(mergeKey(event.test));
    this.#lasting.delete(mergeKey(event.test));
    return lasting ? { type: 'finished', test: lasting } : event;
  }

  conclude(unknown: UnknownIds | undefined, own: TestStart): Conclusion {
    const results = [...this.#lasting.values()];
    const named = new Set(unknown?.ids);
    const ids: string[] = [];
    for (const [id, before] of this.#unanswered) {
      const test = { ...own, id: before.id, route: before.route, place: before.place };
      // A failure may have kept the run that has this test from starting.
      const isGone =
        !this.#failed || (named.has(id) && !this.#failedOutsideTests && this.#command !== WRAPPER);
      if (this.#hasOutlived(before)) {
        results.push(healed(test, before.entry));
      } else if (before.entry && before.entry !== 'scope') {
        continue;
      } else if (isGone && isFailure(before.status)) {
        warn(`"${before.id}" failed in the earlier run, and no longer exists`);
        results.push({ ...runFailure(test, GONE), entry: before.entry });
      } else {
        // The next rerun may have only this report to go by.
        results.push(notRun(test));
        if (isGone) ids.push(id);
      }
    }
    return { results, unknown: { ids, failedScope: unknown?.failedScope } };
  }

  /** Whether the whole command has run, and this failure outside tests has not come again. */
  #hasOutlived({ id, entry }: TestResult): boolean {
    if (!entry || !this.#runsAll || this.#cutShort) return false;
    if (entry === 'scope') return !this.#failed;
    // `testwire jest` cannot vouch for the run of another framework.
    return this.#command === WRAPPER || id.endsWith(runErrorId(this.#command));
  }
}
