/** What an adapter for one more framework needs. */
export type { Normalize, NormalizeContext, Options } from './options/options.js';
export type { Run, Test } from './run/api.js';
export type { Attempt, Outcome } from './model/attempt.js';
export type { Place } from './model/events.js';
export { startRun, type RunSetup } from './run/open-run.js';
