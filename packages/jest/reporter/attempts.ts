/** Reads the outcomes and errors in Jest's results. */
import type { AssertionResult, TestResult } from '@jest/test-result';
import type { Attempt, Outcome } from '../../../shared/index.js';
import { describeValue } from '../../../shared/toolkit.js';

// Jest marks neither of these in any other way.
const TIMED_OUT = /^(?:Error: )?thrown: "Exceeded timeout of .+ for a (?:test|hook)/;
const UNEXPECTED_PASS = /^(?:Error: )?Failing test passed even though it was supposed to fail/;
const SHOWS_RELATED_ERRORS = /^\[(?:cause|errors)\]: /m;

function outcomeOf({ status, failing, failureMessages }: AssertionResult): Outcome {
  if (status === 'passed') return failing ? 'expected-failure' : 'passed';
  if (status === 'todo') return 'todo';
  if (status !== 'failed') return 'skipped';
  if (failureMessages.some((text) => TIMED_OUT.test(text))) return 'timed-out';
  const passed = failureMessages.length === 1 && UNEXPECTED_PASS.test(failureMessages[0] ?? '');
  return passed ? 'unexpected-pass' : 'failed';
}

/** Jest 29 leaves an error's cause and members out of its text. */
function errorsOf({ failureMessages, failureDetails }: AssertionResult): unknown[] {
  return failureMessages.map((stack, index) => {
    // Runners other than Jest's own give no details.
    const error = (failureDetails as unknown[] | undefined)?.[index];
    if (SHOWS_RELATED_ERRORS.test(stack) || !error) return stack;
    const { cause, errors } = Object.getOwnPropertyDescriptors(error);
    return { stack, cause: cause?.value as unknown, errors: errors?.value as unknown };
  });
}

export function hasRun({ status }: AssertionResult): boolean {
  return status === 'passed' || status === 'failed';
}

export function attemptOf(result: AssertionResult, start?: number): Attempt {
  const outcome = outcomeOf(result);
  if (!hasRun(result)) return { outcome };
  return {
    outcome,
    start: result.startAt ?? start,
    duration: result.duration ?? 0,
    errors: errorsOf(result),
  };
}

/** The failure of a file as a whole, if there is one. */
export function fileErrorOf({ testExecError, testResults, failureMessage }: TestResult): unknown {
  if (!testExecError) return testResults.length === 0 ? failureMessage : undefined;
  // For hooks and stray errors, Jest joins their stacks and gives no message.
  return (testExecError.message === '' && testExecError.stack) || testExecError;
}

export function whyFileStopped(result: TestResult): string {
  return `its file failed with ${describeValue(result.testExecError).split('\n', 1).join()}`;
}
