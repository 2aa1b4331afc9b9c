/** What an adapter says of one try at a test. */

/** Whatever the framework calls a worker or browser. */
export type Worker = string | number;

export type Outcome =
  | 'passed'
  | 'failed'
  | 'timed-out'
  | 'skipped'
  | 'todo'
  | 'expected-failure'
  | 'unexpected-pass'
  | 'interrupted'
  | 'not-run';

export interface Attempt {
  readonly outcome: Outcome;
  /** Milliseconds since 1970. By default, when `start` was called or else `duration` ago. */
  readonly start?: number;
  /** Milliseconds. By default the attempt ends now. */
  readonly duration?: number;
  /** Errors, serialised errors, rendered text, or whatever else was thrown. */
  readonly errors?: readonly unknown[];
  /** Why the test was skipped, not run, or expected to fail. */
  readonly reason?: string;
  readonly worker?: Worker;
  /** Tags that were not known when the test was declared. */
  readonly tags?: readonly string[];
  /** The test's line, if that was not known when it was declared. */
  readonly line?: number;
  /** The framework itself would not retry this failure, so no rerun clears it. */
  readonly lasting?: boolean;
}

/** An attachment as a framework gives it: a body, or the path or URL of one. */
export interface AttachmentSource {
  readonly name: string;
  readonly contentType?: string;
  readonly body?: string | Uint8Array;
  readonly path?: string;
  /** Which attempt left it, counted from 1, if that is not the last. */
  readonly attempt?: number;
}
