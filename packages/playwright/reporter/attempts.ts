/** What a result of Playwright's amounts to. */
import type { TestCase, TestResult } from '@playwright/test/reporter';
import type { Attempt, Outcome } from '../../../shared/index.js';
import { thrownBy } from './errors.js';

/** The annotation that accounts for an outcome, and gives its reason. */
export const MODIFIERS: Readonly<Partial<Record<Outcome, string>>> = {
  skipped: 'skip',
  todo: 'fixme',
  'expected-failure': 'fail',
  'unexpected-pass': 'fail',
};

/** Playwright retries no test that has just made its own baseline, which it would then match. */
const MADE_BASELINE =
  /A snapshot (doesn't exist at .*, writing actual|is not provided, generating)/;

/** Skipped because of a failure before it, in a hook or in its serial group. */
export function wasBlocked({ expectedStatus }: TestCase, { status }: TestResult): boolean {
  return status === 'skipped' && expectedStatus !== 'skipped';
}

function outcomeOf(testCase: TestCase, result: TestResult): Outcome {
  const expected = result.status === testCase.expectedStatus;
  switch (result.status) {
    case 'passed':
      return expected ? 'passed' : 'unexpected-pass';
    case 'failed':
      return expected ? 'expected-failure' : 'failed';
    case 'timedOut':
      return expected ? 'expected-failure' : 'timed-out';
    case 'interrupted':
      return 'interrupted';
    case 'skipped':
      if (!expected) return 'not-run';
      return testCase.annotations.some(({ type }) => type === 'fixme') ? 'todo' : 'skipped';
  }
}

export function attemptOf(testCase: TestCase, result: TestResult): Attempt {
  const outcome = outcomeOf(testCase, result);
  const modifier = MODIFIERS[outcome];
  return {
    outcome,
    start: result.startTime.getTime(),
    duration: result.duration,
    errors: result.errors.map((error) => thrownBy(error, testCase.location)),
    lasting: result.errors.some(({ message = '' }) => MADE_BASELINE.test(message)),
    reason: testCase.annotations.find((x) => x.type === modifier && x.description)?.description,
  };
}

/**
 * A serial group is retried whole, so a test can pass and then fail in the last round. Playwright
 * calls that flaky and passes the run, which makes the earlier result the one that stands.
 */
export function earlierSuccess(testCase: TestCase): TestResult | undefined {
  const { results, expectedStatus } = testCase;
  const last = results.findLast((result) => !wasBlocked(testCase, result));
  if (last?.status === expectedStatus || last?.status === 'interrupted') return undefined;
  return results.findLast(({ status }) => status === expectedStatus);
}
