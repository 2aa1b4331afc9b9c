/** Wires a run to where its results go: its own files, `testwire run`, or nowhere. */
import { currentDriver } from './driver/context.js';
import { parentOfNewRun } from './driver/parent.js';
import { namesStdout } from './options/settings.js';
import type { RunSetup } from './run/api.js';
import type { SelectingRun } from './run/driver-api.js';
import { openRun } from './run/open-run.js';
import { outputsFor } from './sinks/outputs.js';

/** `startRun` for a reporter that obeys `taskFromParent`, and so can list and select. */
export function startSelectingRun(setup: RunSetup): SelectingRun {
  // A driver has a reporter of its own, so the one in the project's config leaves its files alone.
  if (currentDriver()) return openRun({ ...setup, soleReporter: false }, { outputs: () => [] });
  return parentOfNewRun()?.startRun(setup) ?? openRun(setup, { outputs: outputsFor });
}

/** Whether a reporter with these options writes to stdout. */
export function writesToStdout(options: unknown): boolean {
  return namesStdout(options) && !parentOfNewRun();
}
