/** Playwright does not say whether a result is a test's last. This works it out. */
import type { Suite, TestCase } from '@playwright/test/reporter';
import { outermostSerialSuite } from '../internals/suites.js';

/** Tests that are retried together. */
interface Group {
  readonly tests: readonly TestCase[];
  readonly retries: number;
  results: number;
}

function needsNoRetry({ results, expectedStatus }: TestCase): boolean {
  return results.at(-1)?.status === expectedStatus;
}

export class Retries {
  readonly #groups = new Map<Suite, Group>();
  readonly #seesGroups: boolean;

  /** Unless it `seesGroups`, any test that has a retry left may be run again with a serial group. */
  constructor(seesGroups: boolean) {
    this.#seesGroups = seesGroups;
  }

  /** Call it once for each result. Returns the tests that are now sure not to run again. */
  settledBy(testCase: TestCase): readonly TestCase[] {
    const { tests, retries, results } = this.#count(testCase);
    if (testCase.results.length > retries) return [testCase];
    const roundIsOver = results % tests.length === 0;
    return this.#seesGroups && roundIsOver && tests.every(needsNoRetry) ? tests : [];
  }

  #count(testCase: TestCase): Group {
    const suite = outermostSerialSuite(testCase);
    if (!suite) return { tests: [testCase], retries: testCase.retries, results: 1 };
    let group = this.#groups.get(suite);
    if (!group) {
      const tests = suite.allTests();
      const retries = tests.reduce((most, test) => Math.max(most, test.retries), 0);
      group = { tests, retries, results: 0 };
      this.#groups.set(suite, group);
    }
    group.results++;
    return group;
  }
}
