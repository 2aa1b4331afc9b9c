import { currentDriver } from '../driver/context.js';
import { checkOptions, type Rules } from '../options/check.js';
import type { Options, Settings } from '../options/options.js';
import { resolveSettings } from '../options/settings.js';
import { warn } from '../process/files.js';
import { outputsFor } from '../sinks/outputs.js';
import { UsageError } from '../model/usage-error.js';
import type { Run } from './api.js';
import { GuardedRun, type RunConfig } from './run.js';

export interface RunSetup {
  /** Names the default output file and the run's own `__error__` entry. */
  readonly framework: string;
  /** The folder that output paths start from. */
  readonly root: string;
  /** The user's options, unchecked. */
  readonly options?: unknown;
  /** Fills `{shard}` in paths. */
  readonly shard?: number;
  /** Tests run in this process, so signals must be left alone to be able to end a busy test. */
  readonly testsShareProcess?: boolean;
  /** The results are those of an earlier run, with its times. */
  readonly replayed?: boolean;
  /** No other reporter runs, so failures outside tests are printed on stderr as well. */
  readonly soleReporter?: boolean;
  /** @internal The options that only this framework has. */
  readonly rules?: Rules;
}

/** @internal How a run differs under the command. */
export interface RunOverrides extends Pick<RunConfig, 'listing' | 'ids'> {
  options?(configured: Options): Options;
  readonly env?: NodeJS.ProcessEnv;
  outputs(settings: Settings): RunConfig['outputs'];
}

/** Watch mode and programmatic use start one run after another, on the same files. */
const runsByTarget = new Map<string, Run>();
const warned = new Set<string>();

/** @internal */
export function openRun(setup: RunSetup, overrides: RunOverrides): Run {
  const checked = checkOptions(setup.options, setup.rules);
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
  run.end({ failure: `testwire: ${problem}` });
  run.close();
  throw new UsageError(`testwire: ${problem}`);
}

/**
 * Opens the outputs, which fail until the run ends. Call it as early as the framework allows.
 * Throws if an option has a wrong value.
 */
export function startRun(setup: RunSetup): Run {
  // Under the command, the reporter in the project's config leaves its files alone.
  if (currentDriver()) return openRun({ ...setup, soleReporter: false }, { outputs: () => [] });
  return openRun(setup, { outputs: outputsFor });
}

/** @internal Whether a reporter with these options writes to stdout. */
export function writesToStdout(options: unknown): boolean {
  const { outputFile, brytonFile } = checkOptions(options).options;
  const { TESTWIRE_OUTPUT_FILE, TESTWIRE_BRYTON_FILE } = process.env;
  return [TESTWIRE_OUTPUT_FILE || outputFile, TESTWIRE_BRYTON_FILE || brytonFile].includes('-');
}
