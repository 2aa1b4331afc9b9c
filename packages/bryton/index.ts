import type { BrytonResult, RunnerOptions } from './types.js';

export { assert, assertEqual, fail, refute, refuteEqual } from './checks.js';
export {
  addToNest,
  done,
  errors,
  get,
  isSuccess,
  nest,
  reset,
  set,
  succeed,
  toJSON,
  trySucceed,
} from './script.js';
export type { BrytonError, BrytonResult, RunnerOptions } from './types.js';

/** Runs every executable under `dir`, and resolves to the nested result of them all. */
export async function runScripts(dir = '.', options: RunnerOptions = {}): Promise<BrytonResult> {
  // Loaded here, so that a script which only makes checks does not pay for it.
  const { runTree } = await import('./runner.js');
  return runTree(dir, options);
}
