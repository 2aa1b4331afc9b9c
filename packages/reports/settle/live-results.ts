/**
 * Recognises, in a file that `--collect` found, the results that a reporter has given already.
 * Another reporter spells their ids in its own way, so they are compared by file and words.
 */
import { isFailure, keyOf, type TestResult } from '../../../shared/model/events.js';

interface Heard {
  readonly file: string | undefined;
  /** Whether another reporter may call it a failure. */
  readonly mayFail: boolean;
}

/** What is left of titles, however a reporter joins and escapes them. */
function wordsOf(titles: readonly string[]): string {
  return titles.join('').replace(/[^\p{L}\p{N}]+/gu, '');
}

/** Each reporter starts its paths at a root of its own. */
function isSameFile(a: string, b: string): boolean {
  return `/${a}`.endsWith(`/${b}`) || `/${b}`.endsWith(`/${a}`);
}

function fileOf({ place }: TestResult): string | undefined {
  return place?.file && place.folder ? `${place.folder}/${place.file}` : place?.file;
}

export class LiveResults {
  /** The key of every result. */
  readonly keys = new Set<string>();
  readonly #byWords = new Map<string, Heard[]>();
  /** For each file, whether it failed outside its tests. */
  readonly #files = new Map<string, boolean>();
  #failedOutsideTests = false;

  add(result: TestResult): void {
    const { id, place, status, entry } = result;
    const file = fileOf(result);
    const isOutside = entry !== undefined && isFailure(status);
    this.keys.add(keyOf(result));
    this.#failedOutsideTests ||= isOutside;
    if (file) this.#files.set(file, isOutside || (this.#files.get(file) ?? false));

    const heard = { file, mayFail: status !== 'success' && status !== 'skip' };
    for (const words of new Set([wordsOf(place?.titles ?? [id]), wordsOf([id])])) {
      const others = this.#byWords.get(words);
      if (others) others.push(heard);
      else this.#byWords.set(words, [heard]);
    }
  }

  /** The results of one file that were not heard. A failure goes only if one was heard in its place. */
  unheardAmong(results: readonly TestResult[]): TestResult[] {
    const used = new Set<Heard>();
    const matched = new Set(results.filter((result) => this.#match(result, used)));
    // Titles alone may be alike by chance, but not those of half a file.
    const ran = results.filter(({ status }) => status !== 'skip').length;
    const isCopy = matched.size > 0 && matched.size * 2 >= ran;
    const liveFiles = new Map<string, [string, boolean][]>();

    return results.filter((result) => {
      const file = fileOf(result);
      if (file && !liveFiles.has(file)) {
        liveFiles.set(
          file,
          [...this.#files].filter(([live]) => isSameFile(live, file)),
        );
      }
      const same = file ? (liveFiles.get(file) ?? []) : [];
      if (!(same.length > 0 || isCopy) || result.entry === 'damage') return true;
      if (matched.has(result)) return false;
      if (file && this.#files.size > 0 && same.length === 0) return true;
      // Other reporters list the tests that a rerun left out, and make a test of a failed hook.
      const hasCause =
        same.length > 0 ? same.some(([, failed]) => failed) : this.#failedOutsideTests;
      return !(result.status === 'skip' || (isFailure(result.status) && hasCause));
    });
  }

  #match(result: TestResult, used: Set<Heard>): boolean {
    const [file, titles] = [fileOf(result), result.place?.titles ?? [result.id]];
    const fits = (heard: Heard): boolean =>
      !used.has(heard) &&
      (heard.mayFail || !isFailure(result.status)) &&
      (!file || !heard.file || isSameFile(heard.file, file));
    // Some put the whole title in the name, and a browser or a package in the class.
    for (const words of [wordsOf(titles), wordsOf(titles.slice(-1))]) {
      const fitting = this.#byWords.get(words)?.filter(fits) ?? [];
      const heard =
        fitting.find(({ mayFail }) => mayFail === isFailure(result.status)) ?? fitting[0];
      if (heard) return Boolean(used.add(heard));
    }
    return false;
  }
}
