/** Runs `playwright test` in this process, with one more reporter. */
import { constants } from 'node:os';
import type { FullConfig } from '@playwright/test/reporter';
import { adoptCommandLine, type DriverContext, type Task } from '../../../shared/driver/index.js';
import { isAtLeast, relativeFile, tooOld, UsageError } from '../../../shared/toolkit.js';
import type { Command, Flags } from '../internals/command-line.js';
import { webServersOf } from '../internals/config.js';
import type { Installation } from '../internals/installation.js';
import { markDriven } from '../protocol.js';
import type { Follower } from '../reporter/base-reporter.js';
import { LiveRun } from '../reporter/live-run.js';
import { hasConsoleReporter, rootOf } from '../reporter/options.js';
import { configuredOptions, type ReporterEntry } from './configured-options.js';
import {
  addOurReporter,
  allowsNoTests,
  checkArguments,
  setForNow,
  useOwnOutputFolder,
} from './flags.js';
import { ListedRun } from './listed-run.js';
import { ProjectGraph } from './projects.js';
import { CommandReporter } from './reporter.js';
import { SelectedRun } from './selected-run.js';
import { filesBeforeLoading, SplitRun } from './split-run.js';
import { waitForTurn } from './web-servers.js';

export interface Launch extends Task, Pick<DriverContext, 'args' | 'startRun'> {
  readonly playwright: Installation;
  /** What `process.argv` names as the program. */
  readonly script: string;
  /** The reporters whose options count, if not those of the config. */
  reporters?(flags: Flags): ReporterEntry[] | undefined;
}

const OLDEST = '1.44';
/** The first version with `Reporter.preprocess`. */
const OLDEST_TO_SELECT = '1.62';

function checkVersion({ playwright, mode, wholeFiles }: Launch): void {
  if (mode === 'select' && !isAtLeast(playwright.version, OLDEST_TO_SELECT)) {
    const message = tooOld(playwright, OLDEST_TO_SELECT, wholeFiles ? '--split' : '--load-list');
    throw new UsageError(wholeFiles ? message : `${message} So does --rerun.`);
  }
  if (!isAtLeast(playwright.version, OLDEST)) {
    const what = mode === 'list' ? '--list' : '"testwire playwright"';
    throw new UsageError(tooOld(playwright, OLDEST, what));
  }
}

function shardOf({ shard }: Flags, config: FullConfig): { shard?: number; shardCount?: number } {
  const [current, total] = shard?.split('/').map(Number) ?? [];
  return { shard: current ?? config.shard?.current, shardCount: total ?? config.shard?.total };
}

async function prepare(launch: Launch, command: Command): Promise<void> {
  const { playwright, mode, wholeFiles } = launch;
  const flags = command.opts();
  const loaded = await playwright.loadConfig(flags);
  const root = rootOf(loaded.config);
  const entries = launch.reporters?.(flags) ?? loaded.config.reporter;
  const run = launch.startRun({
    framework: 'playwright',
    retryUnit: 'group',
    root,
    options: await configuredOptions(playwright, entries, root),
    timesFiles: true,
    ...shardOf(flags, loaded.config),
  });

  const graphOf = ({ projects }: FullConfig): ProjectGraph =>
    new ProjectGraph(projects, flags.deps !== false);
  const mayBeEmpty = allowsNoTests(flags);
  const files = wholeFiles
    ? await filesBeforeLoading(playwright, command, loaded, graphOf(loaded.config))
    : [];
  if (files.length > 0) run.expectFiles(files.map((file) => ({ file: relativeFile(root, file) })));

  const reportersAreMade = addOurReporter(command, launch, loaded.config);
  // The HTML reporter reads this as the tests begin, just before ours hears of them.
  CommandReporter.begin = setForNow('PLAYWRIGHT_HTML_OPEN', 'never');
  CommandReporter.follow = (config): Follower => {
    reportersAreMade();
    const setup = { run, config, root, echo: !hasConsoleReporter(config) };
    if (mode === 'run') return new LiveRun(setup);
    if (mode === 'list') return new ListedRun(setup, graphOf(config));
    if (!wholeFiles) return new SelectedRun(setup, graphOf(config));
    const isWronglyEmpty = async (): Promise<boolean> =>
      !mayBeEmpty && !(await playwright.findsTestIn(files, loaded));
    return new SplitRun(
      { ...setup, isWronglyEmpty, loadsAll: files.length === 0 },
      graphOf(config),
    );
  };

  if (mode !== 'select') return;
  flags.passWithNoTests = true;
  if (!wholeFiles && !(flags.forbidOnly ?? loaded.config.forbidOnly)) playwright.ignoreFocus();
  useOwnOutputFolder(flags, launch, loaded.config);
  await waitForTurn(webServersOf(loaded));
}

/** Not `async`, or it would stand in the stack of every error in loading a test file. */
export function launchPlaywright(launch: Launch): Promise<void> {
  checkVersion(launch);
  checkArguments(launch.args);
  markDriven();
  delete process.env.PWTEST_WATCH;
  // A web server has a process group of its own, and Playwright ends it only in an exit listener.
  for (const signal of ['SIGTERM', 'SIGHUP'] as const) {
    process.on(signal, () => process.exit(128 + constants.signals[signal]));
  }

  const listing = launch.mode === 'list' ? ['--list'] : [];
  adoptCommandLine(launch.script, ['test', ...listing, ...launch.args]);
  const program = launch.playwright.program();
  program.hook('preAction', (_, command) => prepare(launch, command));
  return program.parseAsync(process.argv).then(() => undefined);
}
