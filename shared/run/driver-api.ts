/** What a run offers to those who list and select, beyond the public interface. */
import type { Attempt } from '../model/attempt.js';
import type { Place } from '../model/events.js';
import type { Run } from './api.js';
import type { ExpectedTest } from './split/pieces.js';

export interface SelectingRun extends Run {
  /** Whether this is a part of `--split`, or a selection within one. */
  readonly isPart: boolean;
  /**
   * Names all of the suite's files, or outermost suites, before any is asked about. `--split` works
   * without, but then deals out by chance those that have no timings. A run that stops early can
   * say with these which files it did not reach.
   */
  expectFiles(files: readonly Place[]): void;
  /** After `expectFiles`, names every test, so that `--split` can deal out tests and not files. */
  expectTests(tests: readonly ExpectedTest[]): void;
  /** Whether a selection may need this file. */
  wantsFile(file: Place): boolean;
  /** Whether a file, or with `{}` the run, is judged as a whole, and not only its tests. */
  wantsVerdict(scope: Place): boolean;
}

export interface ScriptAttempt extends Attempt {
  /** What a Bryton script printed. */
  readonly verdict?: Readonly<Record<string, unknown>>;
}
