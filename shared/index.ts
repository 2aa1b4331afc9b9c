/** The adapter API: all that a reporter for one more framework needs. */
import { refuse, taskFromCommand } from './driver/capabilities.js';
import type { Run, RunSetup } from './run/api.js';
import { startSelectingRun } from './start.js';

export type { AttachmentSource, Attempt, Outcome, Worker } from './model/attempt.js';
export type { Place } from './model/events.js';
export type {
  Normalize,
  NormalizeContext,
  OptionRule,
  OptionRules,
  Options,
} from './options/options.js';
import { currentCommand } from './driver/context.js';
export type { Run, RunEnding, RunSetup, SuiteCheck, Test } from './run/api.js';

/**
 * Opens the outputs, which fail until the run ends. Call it as early as the framework allows.
 * Throws if an option has a wrong value.
 */
export function startRun(setup: RunSetup): Run {
  const task =
    taskFromCommand(setup.framework) && currentCommand()?.withoutSelecting(setup.framework);
  if ((task?.mode ?? 'run') !== 'run') {
    refuse(`the reporter for ${setup.framework} cannot list or select tests.`);
  }
  return startSelectingRun(setup);
}
