/** What an adapter says of one try at a test, and what each outcome is reported as. */
import type { Status } from './events.js';
import type { Worker } from '../run/lanes.js';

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
  /** @internal What a Bryton script printed. */
  readonly verdict?: Readonly<Record<string, unknown>>;
}

interface Reported {
  readonly status: Status;
  readonly tag?: string;
  /** For a failure that comes without an error. */
  readonly explanation?: string;
}

/** @internal */
export const REPORTED_AS: Readonly<Record<Outcome, Reported>> = {
  passed: { status: 'success' },
  failed: { status: 'fail', explanation: 'The test failed, and its framework gave no error' },
  'timed-out': { status: 'fail', tag: 'timeout', explanation: 'The test timed out' },
  skipped: { status: 'skip' },
  todo: { status: 'skip', tag: 'todo' },
  'expected-failure': { status: 'xfail' },
  'unexpected-pass': {
    status: 'fail',
    tag: 'unexpected-pass',
    explanation: 'The test was declared to fail, but passed',
  },
  interrupted: { status: 'fail', tag: 'interrupted', explanation: 'Interrupted while running' },
  'not-run': { status: 'skip', tag: 'not-run' },
};
