/** Reads the errors in Jest's results. */
import type { AssertionResult, TestResult } from '@jest/test-result';
import { describeValue } from '../../../shared/toolkit.js';

const SHOWS_RELATED_ERRORS = /^\[(?:cause|errors)\]: /m;

/** Before version 30, Jest leaves an error's cause and members out of its text. */
export function errorsOf({ failureMessages, failureDetails }: AssertionResult): unknown[] {
  return failureMessages.map((stack, index) => {
    // Runners other than Jest's own give no details.
    const error = (failureDetails as unknown[] | undefined)?.[index];
    if (SHOWS_RELATED_ERRORS.test(stack) || !error) return stack;
    const { cause, errors } = Object.getOwnPropertyDescriptors(error);
    return { stack, cause: cause?.value as unknown, errors: errors?.value as unknown };
  });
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
