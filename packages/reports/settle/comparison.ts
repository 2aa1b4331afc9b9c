/** What changed between two runs. Tests are matched by id alone, since routes vary by run. */
import { PackedText, Packer } from '../../../shared/bryton/packed-text.js';
import {
  attachedText,
  ERROR_TOKEN,
  isAboutInput,
  isFailure,
  type RunEvent,
  type TestResult,
} from '../../../shared/model/events.js';
import {
  FileOverheads,
  isMuchSlower,
  paceOf,
  type Durations,
  type SlowerFile,
} from './comparison-pace.js';
import type { Account } from '../../../shared/model/account.js';
import { escapeControls } from '../../../shared/model/text.js';
import { errorWords } from '../causes.js';
import { count, detached, durationOf, failureText, headline } from '../describe.js';
import { Fingerprints } from '../fingerprints.js';
import { standingAfter } from './standing.js';

/** Of several results with one id, the one with the highest standing stands for them all. */
const [ABSENT, LISTED, SKIPPED, UNREACHED, PASSED, KNOWN, FAILED] = [0, 1, 2, 3, 4, 5, 6];

export const CHANGES = [
  'Newly failing',
  'Fixed',
  'Known to fail',
  'Newly skipped',
  'Added',
  'Removed',
  'Much slower',
] as const;

export type Change = (typeof CHANGES)[number];

export interface ChangedTest {
  /** With its control characters escaped. */
  readonly id: string;
  readonly remark: 'added' | 'for a new reason' | undefined;
  readonly cause: string | undefined;
  readonly durations: Durations;
}

export interface Findings {
  readonly passes: boolean;
  /** Why it does not pass, apart from what newly fails. Each is a sentence. */
  readonly objections: readonly string[];
  readonly notes: ReadonlySet<string>;
  /** How many had each change, and how many are in the other states worth a word. */
  readonly counts: ReadonlyMap<Change | 'still failing' | 'only listed', number>;
  /** How many times as long the typical test took. */
  readonly pace: number;
  readonly slowerFiles: readonly SlowerFile[];
  /** In batches. */
  testsWith(change: Change): Iterable<ChangedTest[]>;
}

function standingOf({ status, detail }: TestResult): number {
  if (isFailure(status)) return FAILED;
  if (status === 'skip') return detail === 'not-run' ? UNREACHED : SKIPPED;
  return detail === 'known' ? KNOWN : PASSED;
}

/** Streams of other programs have only the id to say so. */
function isOutsideTest({ entry, id, place }: TestResult): boolean {
  return entry !== undefined || (!place && id.endsWith(ERROR_TOKEN));
}

/** In the last output of a command, these only name what passed. */
const PASSING_LINE = /^\s*([✓✔√]|PASS\b|ok \d)/;
/** Times and percentages differ from run to run. An exit status is a reason. */
const FIGURE = /(?<!status \d*)\d+(\.\d+)?( ?m?s\b)?/g;

/** The lines that say why something failed outside a test, in the form in which they are compared. */
function reasonsOf(failure: TestResult): Map<string, string> {
  const lines = errorWords(failureText(failure)).split('\n');
  return new Map(
    lines
      .filter((line) => /\p{L}/u.test(line) && !PASSING_LINE.test(line))
      .map((line) => [line.replace(FIGURE, '0').replace(/\s+/g, ' ').trim(), line]),
  );
}

/** What one run says of each test, by its number. Objects would take ten times the room. */
class Run {
  ranTests = false;
  readonly files = new FileOverheads();
  #standings = new Uint8Array(1024);
  /** NaN where there is none. */
  #durations = new Float64Array(1024);

  standing(test: number): number {
    return this.#standings[test] ?? ABSENT;
  }

  duration(test: number): number {
    return this.#durations[test] ?? NaN;
  }

  record(test: number, standing: number, duration = NaN): void {
    const known = this.standing(test);
    const isLonger = standing === PASSED && duration > (this.duration(test) || 0);
    if (standing < known || (standing === known && !isLonger)) return;
    if (test >= this.#standings.length) this.#grow(test * 2);
    this.#standings[test] = standing;
    this.#durations[test] = duration;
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
  /** Why each failure outside a test happened in the older run. */
  readonly #oldReasons = new Map<number, Set<string>>();
  /** For the tests that newly fail, and the known failures. */
  readonly #causes = new Map<number, string>();
  readonly #newlyFailing = new Set<number>();
  readonly #notes = new Set<string>();
  readonly #newAccounts = new Map<string, Account>();
  readonly #before = new Run();
  readonly #after = new Run();

  /** What is wrong with the older input is left out, so that it cannot excuse the newer. */
  addOlder(events: readonly RunEvent[]): void {
    for (const event of events) {
      if (event.type === 'finished' && isAboutInput(event.test)) continue;
      const number = this.#add(this.#before, event);
      if (event.type !== 'finished' || !isFailure(event.test.status) || !isOutsideTest(event.test))
        continue;
      const earlier = this.#oldReasons.get(number) ?? [];
      this.#oldReasons.set(number, new Set([...earlier, ...reasonsOf(event.test).keys()]));
    }
  }

  /** Comes after all of the older run. Returns the results that newly fail. */
  addNewer(events: readonly RunEvent[]): TestResult[] {
    const newFailures: TestResult[] = [];
    for (const event of events) {
      if (event.type === 'note') this.#notes.add(event.text);
      if (event.type === 'account') this.#newAccounts.set(event.account.id, event.account);
      const number = this.#add(this.#after, event);
      if (event.type !== 'finished' || this.#newlyFailing.has(number)) continue;
      const { test } = event;
      if (test.detail === 'known') {
        const texts = [attachedText(test, 'reason'), failureText(test)];
        this.#causes.set(number, texts.flatMap((x) => (x ? headline(x) : [])).join(' – '));
      }
      const cause = isFailure(test.status) ? this.#newCause(number, test) : undefined;
      if (cause === undefined) continue;
      this.#causes.set(number, detached(cause));
      this.#newlyFailing.add(number);
      newFailures.push(test);
    }
    return newFailures;
  }

  /** `faults` are what the caller knows to be wrong with the inputs. */
  findings(faults: readonly string[] = []): Findings {
    const pace = paceOf(this.#passingTimes()) ?? 1;
    const slowerFiles = this.#after.files.slowerThan(this.#before.files, pace);
    const counts = new Map<Change | 'still failing' | 'only listed', number>();
    if (slowerFiles.length > 0) counts.set('Much slower', slowerFiles.length);
    // After a bail or a death, a test that is absent has not been removed.
    const { runs } = standingAfter([...this.#newAccounts.values()]);
    const isCutShort = runs.some((run) => run.unreached?.length || run.ending === 'unfinished');
    let unreached = 0;
    for (let test = 0; test < this.#numbers.size; test++) {
      const [was, is] = [this.#before.standing(test), this.#after.standing(test)];
      const unchanged =
        is === FAILED ? 'still failing' : is === LISTED && was > is && 'only listed';
      const kind = this.#changeOf(test, pace) ?? unchanged;
      if (kind) counts.set(kind, (counts.get(kind) ?? 0) + 1);
      if (was === PASSED && (is === UNREACHED || (is === ABSENT && isCutShort))) unreached++;
    }

    const objections = [...faults];
    if (!this.#after.ranTests) objections.push('The new side ran no tests.');
    else if (unreached > 0) {
      objections.push(`The new side never reached ${count(unreached, 'test')} that passed before.`);
    }
    return {
      passes: objections.length === 0 && !counts.has('Newly failing'),
      objections,
      notes: this.#notes,
      counts,
      pace,
      slowerFiles,
      testsWith: (change) => this.#testsWith(change, pace),
    };
  }

  *#testsWith(change: Change, pace: number): Generator<ChangedTest[]> {
    let first = 0;
    for (const piece of this.#ids.pieces()) {
      const ids = piece.split('\n').slice(0, -1);
      yield ids.flatMap((id, index): ChangedTest | [] => {
        const test = first + index;
        if (this.#changeOf(test, pace) !== change) return [];
        const was = this.#before.standing(test);
        const isAgain = was === FAILED && change === 'Newly failing';
        const remark = was === ABSENT ? 'added' : isAgain ? 'for a new reason' : undefined;
        return { id, remark, cause: this.#causes.get(test), durations: this.#durations(test) };
      });
      first += ids.length;
    }
  }

  /** Returns the test's number, or -1 for an event that is about none. */
  #add(run: Run, { type, test }: RunEvent): number {
    if (type !== 'finished' && type !== 'listed') return -1;
    const known = this.#numbers.size;
    const number = this.#numbers.numberOf(test.id);
    if (number === known) this.#ids.append(`${escapeControls(test.id)}\n`);
    if (type === 'listed') run.record(number, LISTED);
    else {
      run.record(number, standingOf(test), durationOf(test));
      run.files.add(test);
      run.ranTests ||= test.status !== 'skip' && !isOutsideTest(test);
    }
    return number;
  }

  /** One id stands for all that can go wrong with a file or a run, so there the reason counts. */
  #newCause(number: number, failure: TestResult): string | undefined {
    if (this.#before.standing(number) !== FAILED) return headline(failureText(failure));
    const old = this.#oldReasons.get(number);
    const line = old && [...reasonsOf(failure)].find(([reason]) => !old.has(reason))?.[1];
    return line && headline(line);
  }

  #durations(test: number): Durations {
    return [this.#before.duration(test), this.#after.duration(test)];
  }

  *#passingTimes(): Generator<Durations> {
    for (let test = 0; test < this.#numbers.size; test++) {
      const [was, is] = [this.#before.standing(test), this.#after.standing(test)];
      if (was === PASSED && is === PASSED) yield this.#durations(test);
    }
  }

  #changeOf(test: number, pace: number): Change | undefined {
    const [was, is] = [this.#before.standing(test), this.#after.standing(test)];
    if (is === FAILED) return this.#newlyFailing.has(test) ? 'Newly failing' : undefined;
    if (is === KNOWN) return 'Known to fail';
    if (was === ABSENT) return 'Added';
    // A healthy scope has no entry.
    if (is === ABSENT)
      return this.#oldReasons.has(test) && this.#after.ranTests ? 'Fixed' : 'Removed';
    if (is === LISTED) return undefined;
    if (is < PASSED) return was >= PASSED ? 'Newly skipped' : undefined;
    if (was !== PASSED) return was > PASSED ? 'Fixed' : undefined;
    return isMuchSlower(this.#durations(test), pace) ? 'Much slower' : undefined;
  }
}
