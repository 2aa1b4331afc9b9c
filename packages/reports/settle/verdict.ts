/** What every view calls a run. The page loads this too, so it imports nothing. */

export type Verdict = 'failed' | 'passed' | 'skipped';

export const VERDICT_WORDS: Readonly<Record<Verdict, string>> = {
  failed: 'Failed',
  passed: 'Passed',
  skipped: 'No tests ran',
};

/** A run that only skips has not failed, but neither has it shown that anything works. */
export function verdictOf(counts: { tests: number; failed: number; skipped: number }): Verdict {
  if (counts.failed > 0) return 'failed';
  return counts.skipped === counts.tests ? 'skipped' : 'passed';
}
