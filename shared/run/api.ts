/** What an adapter talks to. It says what it saw; these decide what is reported. */

import type { AttachmentSource, Attempt, Worker } from '../model/attempt.js';
import type { Place } from '../model/events.js';
import type { OptionRules } from '../options/options.js';

/** A declared test. Once it is settled, further calls change nothing unless they say otherwise. */
export interface Test {
  readonly id: string;
  /** False if the test is to be left out: a listing, or a selection without it. */
  readonly selected: boolean;
  readonly settled: boolean;
  /** An attempt begins, at `time` or now. If the run dies first, the test was interrupted. */
  start(details?: { readonly time?: number; readonly worker?: Worker }): void;
  log(stream: 'stdout' | 'stderr', chunk: string | Uint8Array): void;
  attach(attachment: AttachmentSource): void;
  /** An attempt is over, and another may follow. It stands if none does. */
  record(attempt: Attempt): void;
  /**
   * Settles the test with the attempts recorded so far and these. A failure for a test that is
   * already settled goes to the `__error__` entry of its suite.
   */
  finish(...attempts: Attempt[]): void;
  /** Settles a test that cannot go on: with its last attempt, as interrupted, or as not run. */
  abandon(cause: string): void;
  /** Settles a test that the framework filtered out. It keeps its id, and nothing is reported. */
  drop(): void;
}

export interface RunSetup {
  /** Names the default output file and the run's own `__error__` entry. */
  readonly framework: string;
  /** The folder that output paths start from. */
  readonly root: string;
  /** The user's options, unchecked. */
  readonly options?: unknown;
  /** Fills `{shard}` in paths. */
  readonly shard?: number;
  /** How many shards there are. With it, a merge can tell that one is missing. */
  readonly shardCount?: number;
  /** For a framework that gives reporters no options: takes them from `TESTWIRE_SLUG` and the like. */
  readonly optionsFromEnvironment?: boolean;
  /** The adapter calls `timeFile` for each file, and `endFile` as soon as the file is over. */
  readonly timesFiles?: boolean;
  /** Watch mode: this run replaces the one before it, even if that never ended. */
  readonly watching?: boolean;
  /**
   * A program runs the framework, perhaps more than once. If the process then fails, the last report
   * also names what failed in the runs that it replaced.
   */
  readonly embedded?: boolean;
  /** Tests run in this process, so signals must be left alone to be able to end a busy test. */
  readonly testsShareProcess?: boolean;
  /** The results are those of an earlier run, with its times. */
  readonly replayed?: boolean;
  /** No other reporter runs, so failures outside tests are printed on stderr as well. */
  readonly soleReporter?: boolean;
  /**
   * What runs again with a failed test. By default that is its file under `--retries`, and nothing
   * under `--rerun`. With `file` it is always its file, and with `group` only its group.
   */
  readonly retryUnit?: 'file' | 'group';
  /** The options that only this adapter has, by name. They are checked with the common ones. */
  readonly ownOptions?: OptionRules;
}

export interface RunEnding {
  /** Why the framework fails the run, if it does. Reported unless something else has failed. */
  readonly failure?: unknown;
  /** Why tests that are still open were not run. */
  readonly cause?: string;
  /** Some files were never loaded, as after a bail, so their tests are not even declared. */
  readonly stoppedEarly?: boolean;
}

/** A check of the whole suite. Without a word from the adapter, it passes if a whole run does. */
export interface SuiteCheck {
  pass(): void;
  /** Fails the run, even if a test has failed too. */
  fail(error: unknown): void;
}

export interface Run {
  /** The `maxAttachmentBytes` in force, for an adapter that gathers output somewhere else. */
  readonly outputLimit: number;

  /** The `file` of a place, for a path or a `file:` URL. */
  relativePath(file: string): string;
  /**
   * Declare all of a file's tests, in the order of the source: repeats are numbered by it. `group`
   * is a suite or file around the test whose tests depend on each other, and so run again together.
   */
  declare(place: Place, tags?: readonly string[], group?: Place): Test;
  /** Declares a check of the whole suite, with a name such as `the coverage threshold`. */
  check(name: string): SuiteCheck;
  /**
   * A failure outside any test: in a suite, in a file, or without `scope` in the run. `heading`
   * says where it came from, such as the name of a hook.
   */
  fail(error: unknown, scope?: Place, heading?: string): void;
  /** Names a likely cause, reported only if the run dies or fails without a failure. */
  suspect(cause: unknown): void;
  /** A file or browser begins. Without `worker`, it gets a lane that no open file has. */
  beginFile(file: Place, worker?: Worker): void;
  /** Forgets a file's unsettled tests and unreported failures, so that it can be declared anew. */
  restartFile(file: Place): void;
  /** Reports a suite's failures now, not with its file. Later ones go to the run. */
  endSuite(suite: Place): void;
  /**
   * Adds to the whole time of a file, with loading and hooks, by which `--split` weighs it. Where
   * tests have no files, give the time of each outermost suite. Call it before `endFile`.
   */
  timeFile(file: Place, milliseconds: number): void;
  /** Abandons the file's open tests, reports its failures and frees its lane. */
  endFile(file: Place, cause?: string): void;
  /** Makes one write of all that `report` causes. */
  batch(report: () => void): void;
  /** The framework is done. The report is complete, but fails if the process later does. */
  end(ending?: RunEnding): void;
  /** Stops watching the process, as between the runs of watch mode. Fails a run that has not ended. */
  close(): void;
}
