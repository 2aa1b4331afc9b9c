/** What happened, for a failure that is no test's. The page loads this too. */
import { ERROR_TOKEN, type Entry, type TestResult } from '../../shared/model/events.js';

const WORDS: Readonly<Record<Exclude<Entry, 'scope'>, string>> = {
  run: 'The run failed',
  damage: 'The report is damaged',
  incomplete: 'Results are missing',
  gap: 'Not seen to pass',
};

/** The heading that Mocha's and Node's adapters give the error, or Jasmine's own words. */
const HOOK = /^("(before|after)( all| each)?" hook|(An error was thrown in )?(before|after)All\b)/;
const EMPTY_FILE = /^.{0,40}(No test suite found|must contain at least one test)/s;

export interface Circumstances {
  /** The entry is that of a whole file, and not of a suite in it. */
  readonly isFile: boolean;
  /** The report has a test of that file. */
  readonly hasTests: boolean;
}

/** A short sentence without a full stop, such as "The file did not load". */
export function whatHappened(entry: Entry, failureText: string, at: Circumstances): string {
  if (entry !== 'scope') return WORDS[entry];
  if (HOOK.test(failureText)) return 'A hook failed';
  if (!at.isFile || at.hasTests) return 'Failed outside its tests';
  return EMPTY_FILE.test(failureText) ? 'The file has no tests' : 'The file did not load';
}

/** Notes which files have tests. A file's own entry comes after them in every report. */
export class TestedFiles {
  readonly #files = new Set<string>();
  #recent: TestResult['place'];

  note({ entry, place }: TestResult): void {
    const recent = this.#recent;
    if (entry || !place?.file || (place.file === recent?.file && place.folder === recent.folder)) {
      return;
    }
    this.#recent = place;
    this.#files.add(`${place.folder}\0${place.file}`);
  }

  circumstancesOf({ place }: TestResult): Circumstances {
    return {
      isFile: !!place?.file && (place.titles ?? []).every((title) => title === ERROR_TOKEN),
      hasTests: this.#files.has(`${place?.folder}\0${place?.file}`),
    };
  }
}
