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
  /** Tests that are asked for by id run whatever `fit` or `.only` says. */
  readonly ignoresFocus: boolean;
  /** karma-parallel shows the page only some of the suites. */
  readonly parallel: boolean;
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
  /** For a failure, the stack of the call that declared the test. */
  readonly origin?: string;
}

/** A `test` is a number: its place among the declarations since `begin`. */
export type PageEvent =
  | { readonly type: 'begin' }
  /** The script cannot follow the framework, and says no more. */
  | {
      readonly type: 'lacks';
      readonly name: string;
      readonly version: string;
      readonly what: string;
    }
  /** `repeat` counts the earlier tests with these titles, if this page does not declare them all. */
  | { readonly type: 'declare'; readonly titles: readonly string[]; readonly repeat?: number }
  | { readonly type: 'drop'; readonly test: number }
  /** The answer, a list of tests, is fetched from `CHOICE_PATH?<ticket>`. */
  | { readonly type: 'ask'; readonly ticket: string }
  | { readonly type: 'start'; readonly test: number; readonly time: number }
  | { readonly type: 'attach'; readonly name: string; readonly text: string }
  | { readonly type: 'end'; readonly test: number; readonly result: PageResult }
  /** An outermost suite is over. Its hooks count towards the duration. */
  | { readonly type: 'time'; readonly title: string; readonly duration: number }
  | {
      readonly type: 'fail';
      /** The suite that failed, or none for the run. */
      readonly titles: readonly string[];
      readonly errors: readonly PageError[];
      readonly heading?: string;
      /** Karma's adapter is about to end the run with the same errors. */
      readonly fatal?: boolean;
    };
