/** From what an adapter says of its run, and the user's options, to a run that is open. */
import { OwnFault } from '../model/errors/describe.js';
import { checkOptions } from '../options/check.js';
import type { Options, Settings } from '../options/options.js';
import { resolveSettings } from '../options/settings.js';
import { warn } from '../process/files.js';

import { UsageError } from '../model/usage-error.js';
import type { Run, RunSetup } from './api.js';
import type { SelectingRun } from './driver-api.js';
import { GuardedRun, type RunConfig } from './run.js';

/**  How a run differs under the command. */
export interface RunOverrides extends Pick<RunConfig, 'listing' | 'ids'> {
  options?(configured: Options): Options;
  readonly env?: NodeJS.ProcessEnv;
  outputs(settings: Settings): RunConfig['outputs'];
}

/** Watch mode and programmatic use start one run after another, on the same files. */
const runsByTarget = new Map<string, Run>();
const warned = new Set<string>();

export function openRun(setup: RunSetup, overrides: RunOverrides): SelectingRun {
  const checked = checkOptions(setup.options, setup.ownOptions);
  const options = overrides.options?.(checked.options) ?? checked.options;
  const { settings, problems } = resolveSettings(options, setup, overrides.env);
  for (const warning of checked.warnings) {
    if (!warned.has(warning)) warn(warning);
    warned.add(warning);
  }

  const outputs = overrides.outputs(settings);
  for (const { target } of outputs) runsByTarget.get(target)?.close();
  const { listing, ids } = overrides;
  const run = new GuardedRun({ ...setup, settings, outputs, listing, ids });
  for (const { target } of outputs) runsByTarget.set(target, run);

  const problem = [...checked.problems, ...problems].join('; ');
  if (!problem) return run;
  // The last run's report must not be left standing.
  run.end({ failure: new OwnFault(problem) });
  run.close();
  throw new UsageError(`testwire: ${problem}`);
}
