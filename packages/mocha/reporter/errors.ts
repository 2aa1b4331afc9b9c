import type { Outcome } from '../../../shared/index.js';

/** Reads the code without running a getter, which could throw. */
export function outcomeOf(error: unknown): Outcome {
  const code: unknown = Object.getOwnPropertyDescriptor(Object(error), 'code')?.value;
  return code === 'ERR_MOCHA_TIMEOUT' ? 'timed-out' : 'failed';
}
