import type { Attempt } from '../../shared/index.js';
import type { Data } from './events.js';

/** What became of a test. As in Node's own counts, a skip or a todo outranks a failure. */
export function attemptOf({ skip, todo, expectFailure, details }: Data): Attempt {
  const reason = [skip, todo].find((mark) => typeof mark === 'string');
  if (skip !== undefined) return { outcome: 'skipped', reason };
  if (todo !== undefined) return { outcome: 'todo', reason };
  if (!details.error) return { outcome: expectFailure ? 'expected-failure' : 'passed' };

  const { failureType, cause = details.error } = details.error;
  if (failureType === 'testTimeoutFailure') return { outcome: 'timed-out', errors: [cause] };
  if (failureType === 'expectedFailure') return { outcome: 'unexpected-pass' };
  if (failureType !== 'cancelledByParent') return { outcome: 'failed', errors: [cause] };
  if (details.duration_ms > 0) return { outcome: 'interrupted', errors: [cause] };
  return { outcome: 'not-run', reason: 'it was cancelled with its parent' };
}
