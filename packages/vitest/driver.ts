/** Runs the project's Vitest in this process, through its Node API. */
import { pathToFileURL } from 'node:url';
import type * as VitestNode from 'vitest/node';
import type { TestProject, TestSpecification, Vitest } from 'vitest/node';
import {
  resolveFromProject,
  type DriverContext,
  type SelectingRun,
} from '../../shared/driver/index.js';
import { unsupportedVersion, UsageError } from '../../shared/toolkit.js';
import { parseArguments, type Arguments } from './command/arguments.js';
import { printsNothing, setupOf } from './reporter/options.js';
import { CommandReporter } from './command/reporter.js';
import { filePlace } from './reporter/places.js';
import { ReporterSwap } from './command/reporter-swap.js';
import { isAtLeast, reachWorkers } from './command/worker-setup.js';

const NODE_POOLS: readonly string[] = ['forks', 'threads', 'vmForks', 'vmThreads'];

async function loadVitest(): Promise<typeof VitestNode> {
  const url = pathToFileURL(resolveFromProject('vitest/node')).href;
  const api = (await import(url)) as typeof VitestNode;
  if (isAtLeast(api, 3, 2)) return api;
  throw unsupportedVersion('Vitest', api.version, 'the reporter API of version 3.2');
}

/** Shards are cut from all the files, so that a selection finds each test in its usual shard. */
async function neededFiles(
  vitest: Vitest,
  run: SelectingRun,
  filters: string[],
): Promise<TestSpecification[]> {
  let files = await vitest.getRelevantTestSpecifications(filters);
  if (vitest.config.shard) {
    files = await new vitest.config.sequence.sequencer(vitest).shard(files);
    vitest.config.shard = undefined;
  }
  return files.filter(({ project, moduleId, pool }) =>
    run.wantsFile(filePlace(project, moduleId, pool === 'typescript')),
  );
}

/** A part of the suite cannot meet thresholds, and commands that run at once share one folder. */
function relaxCoverage(vitest: Vitest, { options }: Arguments): void {
  for (const { config } of [vitest, ...vitest.projects]) {
    Object.assign(config.coverage, { enabled: !!options.coverage?.enabled, thresholds: undefined });
  }
}

/** Vitest 5 tells reporters itself, and in a browser or a custom pool there is nothing to learn. */
function hidesWorkers({ vitest, config }: TestProject): boolean {
  return !isAtLeast(vitest, 5) && !config.browser.enabled && NODE_POOLS.includes(config.pool);
}

async function perform(
  context: DriverContext,
  args: Arguments,
  { vitest, run, reporter }: { vitest: Vitest; run: SelectingRun; reporter: CommandReporter },
): Promise<void> {
  if (vitest.config.mergeReports) {
    await vitest.mergeReports();
    return;
  }
  if (context.mode !== 'list') {
    const projects =
      context.mode === 'select' ? vitest.projects : vitest.projects.filter(hidesWorkers);
    reachWorkers(vitest, projects, context.scratchDir, (question) => reporter.answer(question));
  }
  // Whoever asks for the run's own entry asks for all of it, coverage included.
  if (context.mode === 'run' || (context.mode === 'select' && run.wantsVerdict({}))) {
    await vitest.start(args.filters);
    return;
  }

  relaxCoverage(vitest, args);
  const files = await neededFiles(vitest, run, args.filters);
  if (files.length > 0 && context.mode === 'select') {
    // `init` was renamed in 4.1.
    const { standalone, init } = vitest as Partial<Record<'standalone' | 'init', () => unknown>>;
    await (standalone ?? init)?.call(vitest);
    await vitest.runTestSpecifications(files);
    return;
  }
  if (files.length > 0) {
    const { unhandledErrors } = await vitest.collectTests(files);
    const modules = files.flatMap(({ testModule }) => testModule ?? []);
    reporter.list(modules, unhandledErrors);
  }
  run.end();
}

export default async function drive(context: DriverContext): Promise<void> {
  // As Vitest's own command does, before the config is loaded.
  Object.assign(process.env, { TEST: 'true', VITEST: 'true' });
  process.env.NODE_ENV ??= 'test';

  const { createVitest, parseCLI } = await loadVitest();
  const args = parseArguments(context.args, parseCLI);
  if (args.options.mergeReports && context.mode !== 'run') {
    throw new UsageError('--merge-reports runs no tests, so it takes no --list or --load-list.');
  }
  const reporter = new CommandReporter({ selecting: context.mode === 'select' });
  const swap = new ReporterSwap(args.reporters, { keepOthers: context.mode !== 'list' });
  const vitest = await createVitest('test', args.options, { plugins: [swap.plugin(reporter)] });

  const run = context.startRun(setupOf(vitest, swap.options));
  reporter.open(run, vitest, { echoes: swap.others?.every(printsNothing) ?? true });
  try {
    await perform(context, args, { vitest, run, reporter });
  } catch (error) {
    // The run has been told that no file was found, and fails unless that is allowed.
    if ((error as { code?: string } | undefined)?.code !== 'VITEST_FILES_NOT_FOUND') {
      run.fail(error);
      run.end();
    }
  }
  await vitest.exit();
}
