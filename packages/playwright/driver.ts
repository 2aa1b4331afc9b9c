/** Runs Playwright's own command in this process, with one more reporter. */
import { rmdirSync, rmSync } from 'node:fs';
import { constants } from 'node:os';
import path from 'node:path';
import type { FullConfig } from '@playwright/test/reporter';
import { resolveFromProject, type DriverContext } from '../../shared/driver/index.js';
import { builtFile, ourOptionsIn, UsageError } from '../../shared/toolkit.js';
import { CommandReporter } from './command/reporter.js';
import { Internals, namesReporters, webServersOf, type Command, type Flags } from './internals.js';
import { ListedRun } from './command/listed-run.js';
import { hasConsoleReporter, LiveRun } from './reporter/live-run.js';
import { ProjectGraph } from './command/projects.js';
import { SelectedRun } from './command/selected-run.js';
import { waitForTurn } from './command/web-servers.js';

/** The first version with `Reporter.preprocess`. */
const OLDEST_TO_SELECT = '1.62';
const RUNS = { run: LiveRun, list: ListedRun, select: SelectedRun };

function checkCanSelect(version = ''): void {
  if (version.localeCompare(OLDEST_TO_SELECT, 'en', { numeric: true }) >= 0) return;
  throw new UsageError(
    `--load-list needs Playwright ${OLDEST_TO_SELECT} or later, and this project has ${version}.`,
  );
}

function checkFlags(flags: Flags): void {
  if (flags.ui ?? flags.uiHost ?? flags.uiPort) {
    throw new UsageError('UI mode gives no single result. Use "npx playwright test --ui" for it.');
  }
  if (flags.list) throw new UsageError('put --list before "--", where testwire reads it.');
}

function addOurReporter(command: Command, { mode }: DriverContext, config: FullConfig): void {
  const flags = command.opts();
  // Playwright splits these flags at commas, which a folder above the project may have.
  const ours = path.relative('', builtFile('playwright-reporter.js'));
  if (mode === 'list') {
    flags.addReporter = undefined;
    delete process.env.PW_TEST_REPORTER;
  }

  if (mode === 'list' || !(flags.reporter ?? namesReporters(config))) {
    flags.reporter = ours;
  } else if (command.options.some(({ long }) => long === '--add-reporter')) {
    flags.addReporter = [flags.addReporter, ours].filter(Boolean).join();
  } else {
    process.env.PW_TEST_REPORTER = path.resolve(ours);
  }
}

/** Playwright empties its output folder first, so selections that run at once cannot share one. */
function useOwnOutputFolder(flags: Flags, context: DriverContext, { projects }: FullConfig): void {
  const parent = flags.output ?? projects[0]?.outputDir ?? 'test-results';
  const folder = path.resolve(parent, path.basename(context.scratchDir));
  flags.output = folder;
  process.once('exit', () => {
    try {
      rmSync(path.join(folder, '.last-run.json'), { force: true });
      rmdirSync(folder);
    } catch {
      // It holds attachments, which the results link to.
    }
  });
}

async function prepare(
  context: DriverContext,
  internals: Internals,
  command: Command,
): Promise<void> {
  const flags = command.opts();
  checkFlags(flags);
  const loaded = await internals.loadConfig(flags);
  const root = loaded.configDir;
  const [options] = ourOptionsIn(loaded.config.reporter, 'playwright');
  const run = context.startRun({ framework: 'playwright', root, options });

  const { PW_TEST_REPORTER } = process.env;
  addOurReporter(command, context, loaded.config);
  CommandReporter.follow = (config) => {
    // A test may run Playwright itself.
    if (PW_TEST_REPORTER) process.env.PW_TEST_REPORTER = PW_TEST_REPORTER;
    else delete process.env.PW_TEST_REPORTER;
    const setup = { run, config, root, echo: !hasConsoleReporter(config) };
    return new RUNS[context.mode](setup, new ProjectGraph(config.projects, flags.deps !== false));
  };

  if (context.mode === 'run') return;
  flags.passWithNoTests = true;
  flags.list = context.mode === 'list';
  if (flags.list) return;
  if (!(flags.forbidOnly ?? loaded.config.forbidOnly)) internals.ignoreFocus();
  useOwnOutputFolder(flags, context, loaded.config);
  await waitForTurn(webServersOf(loaded));
}

export default async function drive(context: DriverContext): Promise<void> {
  const internals = new Internals(process.cwd());
  // This throws, and says what to install.
  if (!internals.version) resolveFromProject('@playwright/test');
  if (context.mode === 'select') checkCanSelect(internals.version);

  delete process.env.PWTEST_WATCH;
  process.env.PLAYWRIGHT_HTML_OPEN = 'never';
  // A web server has a process group of its own, and Playwright ends it only in an exit listener.
  for (const signal of ['SIGTERM', 'SIGHUP'] as const) {
    process.on(signal, () => process.exit(128 + constants.signals[signal]));
  }

  const program = internals.program();
  program.hook('preAction', (_, command) => prepare(context, internals, command));
  process.argv.push('test', ...context.args);
  await program.parseAsync(process.argv);
}
