/** Reads the outcome of a test, and of the tries before it, from Vitest's one result. */
import type { SerializedError, TestCase } from 'vitest/node';
import type { Attempt, Outcome } from '../../../shared/index.js';
import { skippedItself, wasPassedOver } from '../internals.js';
import { readable } from './errors.js';
import { lineOf } from './lines.js';

type Errors = readonly SerializedError[];

interface Try {
  readonly errors: Errors;
  readonly start?: number;
  readonly duration?: number;
}

/** What Vitest 5 adds to a test case. */
interface WithAttempts {
  attempts?(): readonly RecordedAttempt[];
}

interface RecordedAttempt {
  readonly errors?: Errors;
  readonly startTime: number;
  readonly duration: number;
  readonly retryIndex: number;
}

// Before version 5 these are plain errors, known only by their words.
const TIMEOUT = /^(Test|Hook) timed out in \d+ms/;
const UNEXPECTED_PASS = /^Expect test to fail$/;

/** Repeats are not retries: all that was not tried again makes up the last try. */
function recordedTries(attempts: readonly RecordedAttempt[]): Try[] {
  const wasRetried = (_: unknown, index: number): boolean => !!attempts[index + 1]?.retryIndex;
  const retried = attempts.filter(wasRetried).map((attempt) => [attempt]);
  const last = attempts.filter((attempt, index) => !wasRetried(attempt, index));
  return [...retried, last].map((group) => ({
    errors: group.flatMap(({ errors }) => errors ?? []),
    start: group[0]?.startTime,
    duration: group.reduce((sum, { duration }) => sum + duration, 0),
  }));
}

/** Earlier versions keep one list of errors, and one time. Each failure gets an equal share of the errors. */
function estimatedTries(whole: Try, retries: number, passed: boolean): Try[] {
  const { errors, start } = whole;
  const failures = passed ? retries : retries + 1;
  const share = Math.max(1, Math.floor(errors.length / failures));
  const shares = Array.from({ length: Math.min(failures, errors.length) }, (_, index) =>
    errors.slice(index * share, index === failures - 1 ? undefined : (index + 1) * share),
  );
  const last = { ...whole, errors: passed ? [] : (shares.pop() ?? []) };
  return [...shares.map((own) => ({ errors: own, start, duration: 0 })), last];
}

function triesOf(testCase: TestCase, errors: Errors): Try[] {
  const { startTime: start, duration, retryCount = 0 } = testCase.diagnostic() ?? {};
  const whole = { errors, start, duration };
  if (retryCount === 0 || errors.length === 0) return [whole];
  const attempts = (testCase as WithAttempts).attempts?.();
  return attempts?.length
    ? recordedTries(attempts)
    : estimatedTries(whole, retryCount, testCase.ok());
}

function kindOfFailure({ options }: TestCase, errors: Errors): Outcome {
  const says = (words: RegExp): boolean => errors.some(({ message }) => words.test(message));
  if (options.fails && says(UNEXPECTED_PASS)) return 'unexpected-pass';
  return says(TIMEOUT) ? 'timed-out' : 'failed';
}

function skip(testCase: TestCase, note: string | undefined): Attempt | undefined {
  const { mode } = testCase.options;
  if (skippedItself(testCase)) return { outcome: 'skipped', reason: note };
  // A merged report gives every skipped test this mode, whatever its source says.
  if (testCase.project.vitest.config.mergeReports && wasPassedOver(testCase)) return undefined;
  if (mode === 'todo') return { outcome: 'todo' };
  return mode === 'skip' ? { outcome: 'skipped' } : undefined;
}

/** Nothing for a test that has not ended, or that a failed hook or a cancelled run kept from it. */
export function attemptsOf(testCase: TestCase): Attempt[] | undefined {
  const result = testCase.result();
  if (result.state === 'pending') return undefined;
  if (result.state === 'skipped') {
    const attempt = skip(testCase, result.note);
    return attempt && [attempt];
  }

  const tries = triesOf(testCase, result.errors ?? []);
  return tries.map(({ errors, start, duration }, index) => {
    if (result.state === 'passed' && index === tries.length - 1) {
      return { outcome: testCase.options.fails ? 'expected-failure' : 'passed', start, duration };
    }
    return {
      outcome: kindOfFailure(testCase, errors),
      start,
      duration,
      line: lineOf(testCase, errors),
      errors: errors.map((error) => readable(error, testCase.module)),
    };
  });
}
