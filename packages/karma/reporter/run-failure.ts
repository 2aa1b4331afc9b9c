import type { Config, RunResults } from '../internals/types.js';

/** Why Karma fails a run in which no test failed. */
export function whyFailed({ error, success, failed }: RunResults): string {
  if (typeof error === 'string') return error;
  return success + failed === 0
    ? 'No tests ran, and failOnEmptyTestSuite is set'
    : 'Karma failed the run';
}

/** As karma-coverage and karma-coverage-istanbul-reporter log it. */
export const MISSED_THRESHOLD = /Coverage for \w+ .*does not meet/;

export function hasThreshold({
  reporters,
  coverageReporter,
  coverageIstanbulReporter,
}: Config): boolean {
  const thresholds = coverageReporter?.check ?? coverageIstanbulReporter?.thresholds;
  return Boolean(thresholds) && reporters.some((name) => name.startsWith('coverage'));
}

/** This fails the run whether or not a test has failed. */
export function forbiddenSkips({ skipped }: RunResults, config: Config): string | undefined {
  if (!skipped || !config.failOnSkippedTests) return undefined;
  return 'Tests were skipped, and failOnSkippedTests is set';
}
