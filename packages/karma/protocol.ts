/** What the reporter and its script in the browser say to each other. */
import type { Outcome } from '../../shared/portable.js';

export const TEST_FRAMEWORKS = ['jasmine', 'mocha', 'qunit'] as const;

/** Where a page asks which tests to run, below Karma's `urlRoot`. */
export const CHOICE_PATH = 'testwire-choice';

/** Reaches the page as `__karma__.config.testwire`. */
export interface PageSettings {
  readonly framework: (typeof TEST_FRAMEWORKS)[number];
  /** In a listing or a selection, the page asks which tests to run. */
  readonly mode: 'run' | 'list' | 'select';
}

export interface ErrorData {
  readonly name?: string;
  readonly message?: string;
  readonly stack?: string;
  readonly expected?: string;
  readonly actual?: string;
  readonly cause?: PageError;
  readonly errors?: readonly PageError[];
}

export type PageError = ErrorData | string;

export interface PageResult {
  readonly outcome: Outcome;
  readonly duration?: number;
  readonly errors?: readonly PageError[];
  readonly reason?: string;
  /** Another attempt follows. */
  readonly retried?: boolean;
}

/** A `test` is a number: its place among the declarations since `begin`. */
export type PageEvent =
  | { readonly type: 'begin' }
  | { readonly type: 'declare'; readonly titles: readonly string[] }
  | { readonly type: 'drop'; readonly test: number }
  /** The answer, a list of tests, is fetched from `CHOICE_PATH?<ticket>`. */
  | { readonly type: 'ask'; readonly ticket: string }
  | { readonly type: 'start'; readonly test: number; readonly time: number }
  | { readonly type: 'attach'; readonly name: string; readonly text: string }
  | { readonly type: 'end'; readonly test: number; readonly result: PageResult }
  | {
      readonly type: 'fail';
      /** The suite that failed, or none for the run. */
      readonly titles: readonly string[];
      readonly errors: readonly PageError[];
      readonly heading?: string;
      /** Karma's adapter is about to end the run with the same errors. */
      readonly fatal?: boolean;
    };
