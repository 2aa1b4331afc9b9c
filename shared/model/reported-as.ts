/** What each outcome is reported as. */
import type { Outcome } from './attempt.js';
import type { Status } from './events.js';

interface Reported {
  readonly status: Status;
  readonly tag?: string;
  /** For a failure that comes without an error. */
  readonly explanation?: string;
}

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
