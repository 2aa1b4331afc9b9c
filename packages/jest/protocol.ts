/** What Jest's main process and our test runner in its workers tell each other. */
import type { TestCaseResult, TestResult } from '@jest/test-result';
import type { Config } from '@jest/types';

export interface Installation {
  readonly name: 'Jest';
  readonly version: string;
  /** The path of @jest/core. Under pnpm, a package can be found only from one that depends on it. */
  readonly core: string;
}

export interface WorkerSettings {
  readonly jest: Installation;
  /** What becomes of a file that is loaded. A part of `--split` runs whole files, so it has `run`. */
  readonly mode: 'run' | 'list' | 'select';
  /** Where a selection's answers go. */
  readonly scratchDir: string;
  /** Each project's own test runner, by the id of its config. */
  readonly testRunners: Readonly<Record<string, string>>;
  readonly maxOutputBytes: number;
  /** Jest 29.6 and later send a message when a test starts. */
  readonly announcesStarts: boolean;
  /** From Jest 28.1 on, jest-circus knows which tests are `failing` or `concurrent`. */
  readonly hasModifiers: boolean;
}

/** The settings travel in the global config: a project's config is part of Jest's cache keys. */
export type WorkerConfig = Config.GlobalConfig & { readonly testwire: WorkerSettings };

/** The name of our own event, among those that Jest carries from a worker. */
export const DECLARATION = 'testwire-declaration';

export interface DeclaredTest {
  readonly titles: readonly string[];
  readonly failing: boolean;
  readonly skipped: boolean;
}

/** A loaded file's tests, in the order of the source. */
export interface Declaration {
  readonly path: string;
  readonly projectId: string;
  readonly worker: string;
  readonly tests: readonly DeclaredTest[];
  /** In a selection, the worker waits until this file says which of them are to run. */
  readonly answerFile?: string;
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

/** A private API that a worker did not find. */
export type Lack = 'messages' | 'events' | 'tree' | 'filter' | 'snapshots' | 'console';

/** Rides on a file's result. */
export interface FileNote {
  /** The position in the declaration of each result, or -1. */
  readonly order?: readonly number[];
  readonly lack?: Lack;
}

export type NotedStart = { readonly startedAt?: number | null; readonly testwire?: Note };
export type NotedResult = TestCaseResult & { readonly testwire?: Note };
export type NotedFileResult = TestResult & { readonly testwire?: FileNote };
