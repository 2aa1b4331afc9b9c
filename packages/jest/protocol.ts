/** What the driver and the test runner in Jest's workers tell each other. */
import type { TestCaseResult, TestResult } from '@jest/test-result';
import type { Circus, Config } from '@jest/types';

export interface WorkerSettings {
  /** Where to `ask` which tests to run. */
  readonly address: string;
  /** The path of jest-runner, whose copies of Jest's packages are the ones in use. */
  readonly jestRunner: string;
  /** Each project's own test runner, by the id of its config. */
  readonly testRunners: Readonly<Record<string, string>>;
  readonly maxOutputBytes: number;
  /** A listing or a selection, which cannot tell that a snapshot is obsolete. */
  readonly partial: boolean;
}

/** The settings travel in the global config: a project's config is part of Jest's cache keys. */
export type CommandConfig = Config.GlobalConfig & { readonly testwire: WorkerSettings };

export interface DeclaredTest {
  readonly titles: readonly string[];
  readonly failing: boolean;
  readonly skipped: boolean;
}

/** A loaded file's tests, in the order of the source. The answer says which of them are to run. */
export interface Declaration {
  readonly path: string;
  readonly projectId: string;
  readonly worker: string;
  readonly tests: readonly DeclaredTest[];
}

/** Rides on a live event. */
export interface Note {
  readonly projectId: string;
  /** The test's position in the declaration. */
  readonly index: number;
  readonly output?: Partial<Record<'stdout' | 'stderr', string>>;
  /** What Jest's own result has wrong, or loses on the way from a worker. */
  readonly corrections?: Partial<TestCaseResult>;
}

export type NotedStart = Circus.TestCaseStartInfo & { readonly testwire?: Note };
export type NotedResult = TestCaseResult & { readonly testwire?: Note };

/** `testwire` has the position in the declaration of each result, or -1. */
export type NotedFileResult = TestResult & { readonly testwire?: readonly number[] };
