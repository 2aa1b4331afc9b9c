/** What the command changes in `playwright test`, before that has begun. */
import { constants } from 'node:os';
import type { FullConfig } from '@playwright/test/reporter';
import { type CommandContext, type Task } from '../../../shared/driver/index.js';
import { isAtLeast, relativeFile, tooOld, UsageError } from '../../../shared/toolkit.js';
import { hasFlag, isWatching, type Command, type Flags } from '../internals/command-line.js';
import { webServersOf } from '../internals/config.js';
import type { Installation } from '../internals/installation.js';
import type { Follower } from '../reporter/base-reporter.js';
import { LiveRun } from '../reporter/live-run.js';
import { hasConsoleReporter, rootOf } from '../reporter/options.js';
import { configuredOptions, entriesNamed } from './configured-options.js';
import { addOurReporter, allowsNoTests, setForNow, useOwnOutputFolder } from './flags.js';
import { ListedRun } from './listed-run.js';
import { ProjectGraph } from './projects.js';
import { CommandReporter } from './reporter.js';
import { SelectedRun } from './selected-run.js';
import { filesBeforeLoading, SelectionInPart, SplitRun } from './split-run.js';
import { waitForTurn } from './web-servers.js';

export interface Launch extends Task {
  readonly context: CommandContext;
  readonly playwright: Installation;
}

const OLDEST = '1.44';
/** The first version with `Reporter.preprocess`. */
const OLDEST_TO_SELECT = '1.62';

function checkVersion({ playwright, mode, wholeFiles }: Launch): void {
  if (mode === 'select' && !isAtLeast(playwright.version, OLDEST_TO_SELECT)) {
    const message = tooOld(playwright, OLDEST_TO_SELECT, wholeFiles ? '--split' : '--load-list');
    throw new UsageError(message);
  }
}

export function whyNotDriven(
  playwright: Installation,
  args: readonly string[],
): string | undefined {
  if (hasFlag(args, /^--ui(-host|-port)?(=|$)/)) {
    return 'UI mode gives no single result. Use "npx playwright test --ui" for it.';
  }
  if (isWatching()) return "Playwright's watch mode needs the reporter in the config.";
  if (isAtLeast(playwright.version, OLDEST)) return undefined;
  return tooOld(playwright, OLDEST, 'The testwire command');
}

function shardOf({ shard }: Flags, config: FullConfig): { shard?: number; shardCount?: number } {
  const [current, total] = shard?.split('/').map(Number) ?? [];
  return { shard: current ?? config.shard?.current, shardCount: total ?? config.shard?.total };
}

export async function prepare(launch: Launch, command: Command): Promise<void> {
  const { context, playwright, mode, wholeFiles } = launch;
  const { isDirect } = context;
  checkVersion(launch);
  // A web server has a process group of its own, and Playwright ends it only in an exit listener.
  for (const signal of ['SIGTERM', 'SIGHUP'] as const) {
    process.on(signal, () => process.exit(128 + constants.signals[signal]));
  }
  const flags = command.opts();
  if (mode === 'list') flags.list = true;
  const loaded = await playwright.loadConfig(flags);
  const root = rootOf(loaded.config);
  const entries = [...(isDirect ? [] : entriesNamed(flags.reporter)), ...loaded.config.reporter];
  const run = context.startRun({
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
  const files =
    run.isPart && mode === 'select'
      ? await filesBeforeLoading(playwright, command, loaded, graphOf(loaded.config))
      : [];
  if (files.length > 0) run.expectFiles(files.map((file) => ({ file: relativeFile(root, file) })));

  const reportersAreMade = addOurReporter(command, launch, loaded.config, {
    keepsDefault: !isDirect,
  });
  CommandReporter.isDirect = isDirect || mode === 'list';
  // The HTML reporter reads this as the tests begin, just before ours hears of them.
  CommandReporter.begin = setForNow('PLAYWRIGHT_HTML_OPEN', 'never');
  CommandReporter.follow = (config): Follower => {
    reportersAreMade();
    const setup = { run, config, root, echo: isDirect && !hasConsoleReporter(config) };
    if (mode === 'run') return new LiveRun(setup);
    if (mode === 'list') return new ListedRun(setup, graphOf(config));
    const selection = { ...setup, isRerun: launch.isRerun };
    if (!run.isPart) return new SelectedRun(selection, graphOf(config));
    const part = { ...selection, loadsAll: files.length === 0 };
    if (!wholeFiles) return new SelectionInPart(part, graphOf(config));
    const isWronglyEmpty = async (): Promise<boolean> =>
      !mayBeEmpty && !(await playwright.findsTestIn(files, loaded));
    return new SplitRun({ ...part, isWronglyEmpty }, graphOf(config));
  };

  if (mode !== 'select') return;
  flags.passWithNoTests = true;
  if (launch.ignoresFocus && !(flags.forbidOnly ?? loaded.config.forbidOnly))
    playwright.ignoreFocus();
  useOwnOutputFolder(flags, launch, loaded.config);
  await waitForTurn(webServersOf(loaded));
}
