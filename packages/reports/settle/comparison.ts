/** What changed between two runs. Tests are matched by id alone, since routes vary by run. */
import { PackedText, Packer } from '../../../shared/bryton/packed-text.js';
import {
  ERROR_TOKEN,
  isAboutInput,
  isFailure,
  type RunEvent,
  type TestResult,
} from '../../../shared/model/events.js';
import { escapeControls } from '../../../shared/model/text.js';
import { durationOf, failureText, headline } from '../describe.js';
import { Fingerprints } from '../fingerprints.js';

const SLOWER_FACTOR = 2;
const SLOWER_BY_MS = 100;

/** Of several results with one id, the one with the highest standing stands for them all. */
const [ABSENT, LISTED, SKIPPED, PASSED, FAILED] = [0, 1, 2, 3, 4];

export type Change =
  'Newly failing' | 'Fixed' | 'Newly skipped' | 'Added' | 'Removed' | 'Much slower';

export interface ChangedTest {
  /** With its control characters escaped. */
  readonly id: string;
  readonly isNew: boolean;
  readonly cause: string | undefined;
  readonly durations: readonly [before: number, after: number];
}

function standingOf({ status }: TestResult): number {
  return isFailure(status) ? FAILED : status === 'skip' ? SKIPPED : PASSED;
}

/** What one run says of each test, by its number. Objects would take ten times the room. */
class Run {
  hasResults = false;
  #standings = new Uint8Array(1024);
  /** NaN where there is none. */
  #durations = new Float64Array(1024);

  standing(test: number): number {
    return this.#standings[test] ?? ABSENT;
  }

  duration(test: number): number {
    return this.#durations[test] ?? NaN;
  }

  /** Returns whether this is what now stands for the test. */
  record(test: number, standing: number, duration = NaN): boolean {
    const known = this.standing(test);
    const isLonger = standing === PASSED && duration > (this.duration(test) || 0);
    if (standing < known || (standing === known && !isLonger)) return false;
    if (test >= this.#standings.length) this.#grow(test * 2);
    this.#standings[test] = standing;
    this.#durations[test] = duration;
    this.hasResults ||= standing > LISTED;
    return true;
  }

  #grow(size: number): void {
    const [standings, durations] = [new Uint8Array(size), new Float64Array(size)];
    standings.set(this.#standings);
    durations.set(this.#durations);
    [this.#standings, this.#durations] = [standings, durations];
  }
}

export class Comparison {
  readonly #numbers = new Fingerprints();
  /** One to a line, in the order of their numbers. */
  readonly #ids = new PackedText(new Packer());
  readonly #scopes = new Set<number>();
  readonly #causes = new Map<number, string>();
  readonly #before = new Run();
  readonly #after = new Run();

  /** What is wrong with the older input is left out, so that it cannot excuse the newer. */
  addOlder(events: readonly RunEvent[]): void {
    for (const event of events) {
      if (event.type !== 'finished' || !isAboutInput(event.test)) this.#add(this.#before, event);
    }
  }

  addNewer(events: readonly RunEvent[]): void {
    for (const event of events) this.#add(this.#after, event);
  }

  /** How many tests had each change, and how many are in the other states worth a word. */
  counts(): Map<Change | 'still failing' | 'only listed', number> {
    const counts = new Map<Change | 'still failing' | 'only listed', number>();
    for (let test = 0; test < this.#numbers.size; test++) {
      const [was, is] = [this.#before.standing(test), this.#after.standing(test)];
      const unchanged =
        is === FAILED ? 'still failing' : is === LISTED && was > is && 'only listed';
      const kind = this.#changeOf(test) ?? unchanged;
      if (kind) counts.set(kind, (counts.get(kind) ?? 0) + 1);
    }
    return counts;
  }

  /** In batches. */
  *testsWith(change: Change): Generator<ChangedTest[]> {
    let first = 0;
    for (const piece of this.#ids.pieces()) {
      const ids = piece.split('\n').slice(0, -1);
      yield ids.flatMap((id, index) => {
        const test = first + index;
        if (this.#changeOf(test) !== change) return [];
        const durations = [this.#before.duration(test), this.#after.duration(test)] as const;
        const isNew = this.#before.standing(test) === ABSENT;
        return { id, isNew, cause: this.#causes.get(test), durations };
      });
      first += ids.length;
    }
  }

  #add(run: Run, { type, test }: RunEvent): void {
    if (type !== 'finished' && type !== 'listed') return;
    const known = this.#numbers.size;
    const number = this.#numbers.numberOf(test.id);
    if (number === known) this.#ids.append(`${escapeControls(test.id)}\n`);
    if (type === 'listed') {
      run.record(number, LISTED);
      return;
    }
    const standing = standingOf(test);
    if (!run.record(number, standing, durationOf(test)) || standing !== FAILED) return;
    if (test.entry ?? test.id.endsWith(ERROR_TOKEN)) this.#scopes.add(number);
    if (run === this.#before || this.#before.standing(number) === FAILED) return;
    // A copy, since a part of a string keeps all of it alive.
    this.#causes.set(number, Buffer.from(headline(failureText(test))).toString());
  }

  #changeOf(test: number): Change | undefined {
    const [was, is] = [this.#before.standing(test), this.#after.standing(test)];
    if (is === FAILED) return was === FAILED ? undefined : 'Newly failing';
    if (was === ABSENT) return 'Added';
    // A healthy scope has no entry.
    if (is === ABSENT)
      return this.#scopes.has(test) && this.#after.hasResults ? 'Fixed' : 'Removed';
    if (is === SKIPPED) return was > SKIPPED ? 'Newly skipped' : undefined;
    if (is !== PASSED || was < PASSED) return undefined;
    if (was === FAILED) return 'Fixed';
    const [old, now] = [this.#before.duration(test), this.#after.duration(test)];
    return now >= old * SLOWER_FACTOR && now - old >= SLOWER_BY_MS ? 'Much slower' : undefined;
  }
}
