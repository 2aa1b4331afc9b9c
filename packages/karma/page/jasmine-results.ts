/** What Jasmine tells its reporters, and what that means. */
import type { PageResult } from '../protocol.js';

interface Failure {
  readonly message: string;
  readonly stack?: string | null;
  readonly filename?: string;
  readonly lineno?: number;
}

export interface Result {
  readonly id: string;
  readonly status: string;
  readonly failedExpectations?: readonly Failure[];
  readonly pendingReason?: string;
  readonly properties?: object | null;
  readonly debugLogs?: readonly { message: string; timestamp: number }[] | null;
}

// Jasmine tells these two apart from other failures by their words alone.
const BLOCKED = /^Not run because a beforeAll function failed/;
const TIMED_OUT = /^(Error: )?Timeout - Async /;

export function textOf({ message, stack, filename, lineno = 0 }: Failure): string {
  // The stack of a syntax error does not name the file.
  const unnamed = filename && !stack?.includes(filename);
  return [message, stack, unnamed && `    at ${filename}:${lineno}:1`].filter(Boolean).join('\n');
}

export function resultOf({ status, failedExpectations = [], pendingReason }: Result): PageResult {
  const says = (words: RegExp): boolean => failedExpectations.some((x) => words.test(x.message));
  if (status === 'passed') return { outcome: 'passed' };
  if (status === 'pending' || (pendingReason && says(BLOCKED))) {
    return { outcome: 'skipped', reason: pendingReason };
  }
  if (status !== 'failed') {
    return { outcome: 'skipped', reason: 'Excluded by fit, fdescribe or a filter' };
  }
  if (says(BLOCKED)) return { outcome: 'not-run', reason: 'a beforeAll function failed' };
  const errors = failedExpectations.map(textOf);
  return {
    outcome: says(TIMED_OUT) ? 'timed-out' : 'failed',
    errors: errors.length > 0 ? errors : ['Spec has no expectations'],
  };
}
