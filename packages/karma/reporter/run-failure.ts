import type { Config, RunResults } from '../internals/types.js';

/** Why Karma fails a run in which no test failed. */
export function whyFailed({ error, success, failed, skipped }: RunResults, config: Config): string {
  if (typeof error === 'string') return error;
  if (skipped > 0 && config.failOnSkippedTests) {
    return 'Tests were skipped, and failOnSkippedTests is set';
  }
  return success + failed === 0
    ? 'No tests ran, and failOnEmptyTestSuite is set'
    : 'Karma failed the run';
}
