/** Reads the outcomes and times in Jest's results. */
import type { AssertionResult } from '@jest/test-result';
import type { Attempt, Outcome } from '../../../shared/index.js';
import { errorsOf } from './errors.js';

// Jest marks neither of these in any other way.
const TIMED_OUT = /^(?:Error: )?thrown: "Exceeded timeout of .+ for a (?:test|hook)/;
const UNEXPECTED_PASS = /^(?:Error: )?Failing test passed even though it was supposed to fail/;

export function outcomeOf({ status, failing, failureMessages }: AssertionResult): Outcome {
  if (status === 'passed') return failing ? 'expected-failure' : 'passed';
  if (status === 'todo') return 'todo';
  if (status !== 'failed') return 'skipped';
  if (failureMessages.some((text) => TIMED_OUT.test(text))) return 'timed-out';
  const passed = failureMessages.length === 1 && UNEXPECTED_PASS.test(failureMessages[0] ?? '');
  return passed ? 'unexpected-pass' : 'failed';
}

export function hasRun({ status }: AssertionResult): boolean {
  return status === 'passed' || status === 'failed';
}

export function attemptOf(result: AssertionResult, start?: number): Attempt {
  const outcome = outcomeOf(result);
  const line = result.location?.line;
  if (!hasRun(result)) return { outcome, line };
  return {
    outcome,
    line,
    start: result.startAt ?? start,
    duration: result.duration ?? 0,
    errors: errorsOf(result),
  };
}
