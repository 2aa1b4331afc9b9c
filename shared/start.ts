/** Wires a run to where its results go: its own files, a run command, or nowhere. */
import { commandOfNewRun } from './driver/context.js';
import { namesStdout } from './options/settings.js';
import type { RunSetup } from './run/api.js';
import type { SelectingRun } from './run/driver-api.js';
import { openRun } from './run/open-run.js';
import { outputsFor } from './sinks/outputs.js';

/** `startRun` for a reporter that obeys `taskFromCommand`, and so can list and select. */
export function startSelectingRun(setup: RunSetup): SelectingRun {
  const command = commandOfNewRun();
  if (!command) return openRun(setup, { outputs: outputsFor });
  if (!command.isDriven(setup.framework)) return command.startRun(setup, true);
  // A driver has a reporter of its own, so the one in the project's config leaves its files alone.
  return openRun({ ...setup, soleReporter: false }, { outputs: () => [] });
}

/** Whether a reporter with these options writes to stdout. */
export function writesToStdout(options: unknown): boolean {
  return namesStdout(options) && !commandOfNewRun();
}
