/** From what an adapter says of its run, and the user's options, to a run that is open. */
import { OwnFault } from '../model/errors/describe.js';
import type { Output } from '../model/events.js';
import { UsageError } from '../model/usage-error.js';
import { checkOptions, optionsFromEnvironment } from '../options/check.js';
import type { Options, Settings } from '../options/options.js';
import { resolveSettings } from '../options/settings.js';
import { warnOnce } from '../process/files.js';
import { folderBelow } from '../process/paths.js';
import type { RunSetup } from './api.js';
import type { RunConfig } from './config.js';
import { labelled, type Labels } from './labels.js';
import { GuardedRun } from './run.js';

/** How a run differs under the command. */
export interface RunOverrides extends Pick<
  RunConfig,
  'listing' | 'ids' | 'rerun' | 'invocation' | 'split' | 'onUnknownIds' | 'onEnded'
> {
  options?(configured: Options): Options;
  readonly env?: NodeJS.ProcessEnv;
  /** The working directory of the command. */
  readonly directory?: string;
  outputs(settings: Settings): readonly Output[];
}

// Taken at load, before a test can leave it.
const startDirectory = process.cwd();

/** Watch mode and programmatic use start one run after another, on the same files. */
const runsByTarget = new Map<string, GuardedRun>();

/** Closes the runs that had these outputs, and returns their failures. One in progress keeps its own. */
function takeOver(outputs: readonly Output[], { watching, embedded }: RunSetup): string[] {
  const earlier = new Set(outputs.flatMap(({ target }) => runsByTarget.get(target) ?? []));
  const failures = [...earlier].flatMap((run) =>
    run.isRunning && !watching ? [] : run.handOver(),
  );
  return embedded && !watching ? failures : [];
}

function labelsOf(setup: RunSetup, settings: Settings, { split, directory }: RunOverrides): Labels {
  const { shard: index, shardCount: count } = setup;
  return {
    prefix: settings.prefix || undefined,
    folder: folderBelow(directory ?? startDirectory, setup.root),
    shard: index && count ? { index, count } : undefined,
    part: split && { index: split.index, count: split.count, plan: split.plan },
  };
}

function givenOptions({ options, ownOptions, ...setup }: RunSetup): unknown {
  if (!setup.optionsFromEnvironment) return options;
  return { ...(options as object), ...optionsFromEnvironment(process.env, ownOptions) };
}

export function openRun(setup: RunSetup, overrides: RunOverrides): GuardedRun {
  const checked = checkOptions(givenOptions(setup), setup.ownOptions);
  const options = overrides.options?.(checked.options) ?? checked.options;
  const { settings, problems } = resolveSettings(options, setup, overrides.env);
  checked.warnings.forEach(warnOnce);

  const labels = labelsOf(setup, settings, overrides);
  const outputs = overrides.outputs(settings).map((output) => labelled(output, labels));
  const replacedFailures = takeOver(outputs, setup);
  const run = new GuardedRun({
    ...setup,
    ...overrides,
    settings,
    labels,
    outputs,
    replacedFailures,
  });
  for (const { target } of outputs) {
    if (!runsByTarget.get(target)?.isRunning) runsByTarget.set(target, run);
  }

  const problem = [...checked.problems, ...problems].join('; ');
  if (!problem) return run;
  // The last run's report must not be left standing.
  run.end({ failure: new OwnFault(problem) });
  run.close();
  throw new UsageError(`testwire: ${problem}`);
}
