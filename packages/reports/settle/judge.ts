/** The last word on some results: known failures, healed errors, and whatever nobody has seen. */
import type { Account } from '../../../shared/model/account.js';
import { isFailure, type RunEvent, type TestResult } from '../../../shared/model/events.js';
import { digest, escapeControls } from '../../../shared/model/text.js';
import { earlierAttempts, headline } from '../describe.js';
import type { KnownEntry } from '../read/known-list.js';
import { gapFailure, gapsIn, notesIn, type Remedy } from './gaps.js';
import { KnownFailures } from './known.js';
import { isPass, standingAfter } from './standing.js';

export interface Judging {
  readonly known?: readonly KnownEntry[];
  /** Later results have replaced earlier ones. */
  readonly latest?: boolean;
  /** Whether the success of a suite, file or run stays, for whoever knows of its failure. */
  readonly keeps?: (healed: TestResult) => boolean;
  /** What to advise if work is left. */
  readonly remedy: Remedy;
}

const MAX_NOTES_OF_HEALING = 20;
const NO_ACCOUNT =
  'The report has no account of its run, so a known failure may have kept something from running.';

/** Passes results on as they come, and holds next to nothing. */
export class Judge {
  readonly known: KnownFailures | undefined;
  readonly #judging: Judging;
  readonly #accounts = new Map<string, Account>();
  readonly #notRun: string[] = [];
  readonly #healed: string[] = [];
  #failed = false;
  #hidesTests = false;
  #time: number | undefined;

  constructor(judging: Judging) {
    const today = new Date().toISOString().slice(0, 10);
    this.#judging = judging;
    this.known = judging.known && new KnownFailures(judging.known, today);
  }

  get accounts(): Account[] {
    return [...this.#accounts.values()];
  }

  take(events: readonly RunEvent[]): readonly RunEvent[] {
    const { latest, known } = this.#judging;
    for (const event of events) {
      if (event.type === 'account') this.#accounts.set(event.account.id, event.account);
    }
    // No failure is cleared, so one stands wherever work is left.
    if (!latest && !known) return events;
    return events.flatMap((event) => {
      if (event.type !== 'finished') return event;
      const test = this.#judge(event.test);
      return test === event.test ? event : test ? { type: 'finished', test } : [];
    });
  }

  /** `hasAllShares` says that no shard or part of the run is missing. */
  end(hasAllShares: boolean): RunEvent[] {
    const { accounts } = this;
    const own = [...this.#healed, ...(this.known?.notes(hasAllShares && this.#hasSeenAll()) ?? [])];
    if (this.known?.failed.size && !accounts.some(isPass)) own.push(NO_ACCOUNT);
    const events: RunEvent[] = [...notesIn(accounts), ...own].map((text) => ({
      type: 'note',
      text,
    }));
    // Only an account keeps a note in a report.
    const account = { id: digest(own.join()), began: 0, runs: [], notes: own };
    if (own.length > 0) events.push({ type: 'account', account });
    const gaps = this.#failed ? [] : this.#gaps();
    if (gaps.length === 0) return events;
    return [
      ...events,
      { type: 'finished', test: gapFailure(gaps, this.#judging.remedy, this.#time) },
    ];
  }

  #gaps(): string[] {
    const { latest, known } = this.#judging;
    if (!latest && !known) return [];
    // A report with no account merges as it always has, but a known failure is new to both.
    const hasCleared =
      Boolean(this.known?.failed.size) ||
      this.accounts.some(
        (x) => x.follows?.passes.length ?? x.runs.some((y) => y.ending !== 'passed'),
      );
    return gapsIn(standingAfter(this.accounts), hasCleared ? this.#notRun : []);
  }

  #hasSeenAll(): boolean {
    const passes = this.accounts.filter(isPass);
    const isLoneRerun = passes.some((x) => x.follows?.passes.some((id) => !this.#accounts.has(id)));
    const isCached = passes.some(({ command }) => command?.replayed?.length);
    if (this.#hidesTests || isLoneRerun || isCached) return false;
    return standingAfter(passes).runs.every((x) => x.extent === 'whole' && !x.unreached);
  }

  #judge(given: TestResult): TestResult | undefined {
    const result = this.known?.apply(given) ?? given;
    const { id, status, entry, detail, stop } = result;
    this.#time = stop ?? this.#time;
    this.#failed ||= isFailure(status);
    this.#hidesTests ||= entry !== undefined && isFailure(status);
    if (detail === 'not-run') this.#notRun.push(id);
    const { latest, keeps } = this.#judging;
    if (!entry || status !== 'success' || !latest || keeps?.(result)) return result;

    // It is no test, so it must not count as one. That it failed is still worth a word.
    const [first] = earlierAttempts(result);
    if (first && this.#healed.length < MAX_NOTES_OF_HEALING) {
      this.#healed.push(
        escapeControls(`${id} failed at first, but not when run again: ${headline(first.text)}`),
      );
    }
    return undefined;
  }
}
