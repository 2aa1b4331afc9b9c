/** Reads the errors in Jest's results. */
import type { AssertionResult, TestResult } from '@jest/test-result';
import { describeValue, FIRST_FRAME, plainText } from '../../../shared/toolkit.js';

const SHOWS_RELATED_ERRORS = /^\[(?:cause|errors)\]: /m;

/** Before version 30, Jest leaves an error's cause and members out of its text. */
export function errorsOf({ failureMessages, failureDetails }: AssertionResult): unknown[] {
  return failureMessages.map((stack, index) => {
    // Runners other than Jest's own give no details.
    const error = (failureDetails as unknown[] | undefined)?.[index];
    if (!error) return stack;
    const { message: given, cause, errors } = Object.getOwnPropertyDescriptors(error);
    // A message that quotes a stack tells the core which frames are not the error's own.
    const message = FIRST_FRAME.test(String(given?.value)) ? (given?.value as unknown) : undefined;
    if (SHOWS_RELATED_ERRORS.test(stack)) return message ? { stack, message } : stack;
    return { stack, message, cause: cause?.value as unknown, errors: errors?.value as unknown };
  });
}

/** As ts-jest prints a diagnostic, with and without `pretty`. */
const TYPE_ERROR = /^(\S.*?)(?::(\d+):(\d+) -|\((\d+),(\d+)\):) error TS\d+: /;

/** ts-jest's error has no stack, and says only in its first words where the fault is. */
function withTypeErrorFrame(message: unknown): string | undefined {
  const text = plainText(String(message)).trim();
  const [, file, ...numbers] = TYPE_ERROR.exec(text) ?? [];
  return file && `${text}\n    at ${file}:${numbers.filter(Boolean).join(':')}`;
}

/** The failure of a file as a whole, if there is one. */
export function fileErrorOf({ testExecError, testResults, failureMessage }: TestResult): unknown {
  if (!testExecError) return testResults.length === 0 ? failureMessage : undefined;
  const typeError = withTypeErrorFrame(testExecError.message);
  if (typeError && !FIRST_FRAME.test(testExecError.stack ?? '')) return typeError;
  // For hooks and stray errors, Jest joins their stacks and gives no message.
  return (testExecError.message === '' && testExecError.stack) || testExecError;
}

export function whyFileStopped(result: TestResult): string {
  return `its file failed with ${describeValue(result.testExecError).split('\n', 1).join()}`;
}
