/** What a reporter has seen of one test while it ran, and how that compares with its result. */
import type { AssertionResult } from '@jest/test-result';
import type { Attempt, Test } from '../../../shared/index.js';
import { hasRun, outcomeOf } from './attempts.js';

export type Titled = Pick<AssertionResult, 'ancestorTitles' | 'title'>;

export interface Sighting {
  readonly titles: readonly string[];
  readonly attempts: Attempt[];
  runningSince?: number;
  draft?: Test;
}

export function titlesOf({ ancestorTitles, title }: Titled): string[] {
  return [...ancestorTitles, title];
}

export function hasFailed({ attempts }: Sighting): boolean {
  return Boolean(attempts.at(-1)?.errors?.length);
}

/** Whether the live events of one test have said all that this result does. */
export function showsAllOf(sighting: Sighting | undefined, result: AssertionResult): boolean {
  if (sighting?.attempts.length !== 1 || sighting.runningSince !== undefined) return false;
  const { titles, attempts } = sighting;
  return (
    result.status !== 'failed' &&
    (result.invocations ?? 1) === 1 &&
    (attempts[0]?.start !== undefined || !hasRun(result)) &&
    attempts[0]?.outcome === outcomeOf(result) &&
    titles.length === result.ancestorTitles.length + 1 &&
    titles.every((title, depth) => title === (result.ancestorTitles[depth] ?? result.title))
  );
}

/** The attempts before the last: as they were seen, or else as far as the result tells of them. */
export function earlierAttempts(result: AssertionResult, seen: readonly Attempt[] = []): Attempt[] {
  const length = hasRun(result) ? (result.invocations ?? 1) - 1 : 0;
  const reasons = result.retryReasons?.length === length ? result.retryReasons : [];
  return Array.from(
    { length },
    (_, index) => seen[index] ?? { outcome: 'failed', errors: reasons.slice(index, index + 1) },
  );
}
