/** The adapter API: all that a reporter for one more framework needs. */
import { currentDriver } from './driver/context.js';
import type { Run, RunSetup } from './run/api.js';
import { openRun } from './run/open-run.js';
import { outputsFor } from './sinks/outputs.js';

export type { AttachmentSource, Attempt, Outcome, Worker } from './model/attempt.js';
export type { Place } from './model/events.js';
export type {
  Normalize,
  NormalizeContext,
  OptionRule,
  OptionRules,
  Options,
} from './options/options.js';
export type { Run, RunEnding, RunSetup, Test } from './run/api.js';

/**
 * Opens the outputs, which fail until the run ends. Call it as early as the framework allows.
 * Throws if an option has a wrong value.
 */
export function startRun(setup: RunSetup): Run {
  // Under the command, the reporter in the project's config leaves its files alone.
  if (currentDriver()) return openRun({ ...setup, soleReporter: false }, { outputs: () => [] });
  return openRun(setup, { outputs: outputsFor });
}
