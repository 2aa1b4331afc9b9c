/** What each outcome is reported as. */
import type { Outcome } from './attempt.js';
import type { Detail, Status } from './events.js';

interface Reported {
  readonly status: Status;
  readonly detail?: Detail;
  /** For a failure that comes without an error. */
  readonly explanation?: string;
}

export const REPORTED_AS: Readonly<Record<Outcome, Reported>> = {
  passed: { status: 'success' },
  failed: { status: 'fail', explanation: 'The test failed, and its framework gave no error' },
  'timed-out': { status: 'fail', detail: 'timeout', explanation: 'The test timed out' },
  skipped: { status: 'skip' },
  todo: { status: 'skip', detail: 'todo' },
  'expected-failure': { status: 'xfail' },
  'unexpected-pass': {
    status: 'fail',
    detail: 'unexpected-pass',
    explanation: 'The test was declared to fail, but passed',
  },
  interrupted: { status: 'fail', detail: 'interrupted', explanation: 'Interrupted while running' },
  'not-run': { status: 'skip', detail: 'not-run' },
};
