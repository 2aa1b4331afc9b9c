/** Reads the outcome of a test, and of the tries before it, from Vitest's one result. */
import type { SerializedError, TestCase } from 'vitest/node';
import type { Attempt, Outcome } from '../../../shared/index.js';
import { readable } from './errors.js';
import { skippedItself, wasPassedOver } from '../internals.js';

type Errors = readonly SerializedError[];

interface Split {
  readonly retried: readonly Errors[];
  readonly last: Errors;
}

/** What Vitest 5 adds to a test case. */
interface WithAttempts {
  attempts?(): readonly { readonly errors?: Errors; readonly retryIndex: number }[];
}

// Before version 5 these are plain errors, known only by their words.
const TIMEOUT = /^(Test|Hook) timed out in \d+ms/;
const UNEXPECTED_PASS = /^Expect test to fail$/;

function splitByAttempt(testCase: TestCase, errors: Errors, retries: number): Split {
  if (retries === 0 || errors.length === 0) return { retried: [], last: errors };

  const attempts = (testCase as WithAttempts).attempts?.();
  if (attempts?.length) {
    const wasRetried = (_: unknown, index: number): boolean => !!attempts[index + 1]?.retryIndex;
    return {
      retried: attempts.filter(wasRetried).map((attempt) => attempt.errors ?? []),
      last: attempts.filter((x, index) => !wasRetried(x, index)).flatMap((x) => x.errors ?? []),
    };
  }

  // Earlier versions keep one list for all tries. Each that failed gets an equal share of it.
  const failures = testCase.ok() ? retries : retries + 1;
  const share = Math.max(1, Math.floor(errors.length / failures));
  const shares = Array.from({ length: Math.min(failures, errors.length) }, (_, index) =>
    errors.slice(index * share, index === failures - 1 ? undefined : (index + 1) * share),
  );
  const last = testCase.ok() ? [] : (shares.pop() ?? []);
  return { retried: shares, last };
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

  const { startTime: start, duration, retryCount = 0 } = testCase.diagnostic() ?? {};
  const failure = (errors: Errors): Attempt => ({
    outcome: kindOfFailure(testCase, errors),
    start,
    duration,
    errors: errors.map((error) => readable(error, testCase.project)),
  });
  const { retried, last } = splitByAttempt(testCase, result.errors ?? [], retryCount);
  const outcome = testCase.options.fails ? 'expected-failure' : 'passed';
  const final = result.state === 'failed' ? failure(last) : { outcome, start, duration };
  return [...retried.map(failure), final as Attempt];
}
