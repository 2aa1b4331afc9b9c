/** Turns the failures that a list knows into expected ones, and says which of its entries are stale. */
import { isFailure, type TestResult } from '../../../shared/model/events.js';
import { toAscii } from '../../../shared/model/text.js';
import type { KnownEntry } from '../read/known-list.js';
import { listOf } from './gaps.js';

const NO_REASON = 'the list gives no reason';
const MAX_NAMED = 100;

export class KnownFailures {
  /** The ids that have failed as known. */
  readonly failed = new Set<string>();
  readonly #current = new Map<string, KnownEntry>();
  readonly #expired: readonly KnownEntry[];
  readonly #seen = new Set<KnownEntry>();
  readonly #passed = new Set<string>();

  /** `today` is as 2027-03-01. */
  constructor(entries: readonly KnownEntry[], today: string) {
    const holds = ({ until = today }: KnownEntry): boolean => until >= today;
    for (const entry of entries.filter(holds)) this.#current.set(toAscii(entry.id), entry);
    this.#expired = entries.filter(({ id }) => !this.#current.has(toAscii(id)));
  }

  apply(result: TestResult): TestResult {
    const { id, status, detail, attachments } = result;
    const entry = result.entry ? undefined : this.#current.get(toAscii(id));
    if (!entry) return result;
    this.#seen.add(entry);
    if (status === 'success' && !result.flaky) this.#passed.add(id);
    // What interrupted a test is not the failure that anybody knows of.
    if (!isFailure(status) || detail === 'interrupted') return result;

    this.failed.add(id);
    const others = attachments.filter(({ name, attempt }) => name !== 'reason' || attempt);
    const reason = { name: 'reason', text: entry.reason ?? NO_REASON };
    return {
      ...result,
      status: 'xfail',
      detail: 'known',
      lasting: undefined,
      attachments: [...others, reason],
    };
  }

  /** Only results of the whole suite show that a test is gone. */
  notes(isWholeSuite: boolean): string[] {
    const gone = isWholeSuite ? [...this.#current.values()].filter((x) => !this.#seen.has(x)) : [];
    const lists: [string, string[]][] = [
      ['Known failures that have expired', this.#expired.map((x) => `${x.id} (${x.until ?? ''})`)],
      ['Known failures that passed', [...this.#passed].filter((id) => !this.failed.has(id))],
      ['Known failures whose test is gone', gone.map(({ id }) => id)],
    ];
    return lists.flatMap(([what, ids]) =>
      ids.length > 0 ? `${what}: ${listOf(ids, MAX_NAMED)}` : [],
    );
  }
}
