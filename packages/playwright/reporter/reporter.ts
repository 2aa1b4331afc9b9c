/** The reporter that a project's config names. */
import type { FullConfig } from '@playwright/test/reporter';
import { isDriven, taskFromCommand } from '../../../shared/driver/index.js';
import { startRun, type Run, type RunSetup } from '../../../shared/index.js';
import { UsageError, writeStderr, writesToStdout } from '../../../shared/toolkit.js';
import { configFolderIn, isWatching, modeOf, withoutInjected } from '../internals/command-line.js';
import { OPTIONS } from '../protocol.js';
import { BaseReporter, type Follower } from './base-reporter.js';
import { LiveRun } from './live-run.js';
import { MergedRun } from './merged-run.js';
import {
  hasConsoleReporter,
  isRedundant,
  malformedOptions,
  rootOf,
  servesHtmlReport,
} from './options.js';
import { relaunchWithDriver } from './relaunch.js';

/** Playwright would note an error thrown from here, and go on to run the tests. */
function startOrExit(setup: Omit<RunSetup, 'framework'>): Run {
  try {
    return startRun({ ...setup, framework: 'playwright', retryUnit: 'group' });
  } catch (error) {
    if (!(error instanceof UsageError)) throw error;
    writeStderr(`${error.message}\n`);
    return process.exit(1);
  }
}

/** Under `testwire run`, two entries in one config would report every test twice. */
let isReportingToParent = false;

export class ConfiguredReporter extends BaseReporter {
  readonly #options: object;
  /** The command has its own reporter, and a listing has no results. */
  readonly #idle: boolean;
  readonly #merge: { readonly run: Run; readonly root: string } | undefined;
  #toClose: Run | undefined;

  constructor(given: object = {}) {
    super();
    const options = withoutInjected(given);
    const mode = modeOf(given);
    this.#options = options;
    this.#idle = mode === 'list' || isDriven('playwright');
    if (mode !== 'list' && (taskFromCommand('playwright')?.mode ?? 'run') !== 'run')
      relaunchWithDriver();
    // A merge can fail before it has a config to show.
    if (mode === 'merge') {
      const root = configFolderIn(given) ?? process.cwd();
      this.#merge = { run: startOrExit({ root, options, replayed: true, timesFiles: true }), root };
    }
  }

  get [OPTIONS](): object {
    return this.#options;
  }

  /** If no reporter says that it prints, Playwright adds one that does. */
  printsToStdio(): boolean {
    return !this.#idle && writesToStdout(this.#options);
  }

  protected override afterEnd(): void {
    this.#toClose?.close();
    isReportingToParent = false;
  }

  protected follow(config: FullConfig): Follower | undefined {
    if (this.#merge) {
      const { run, root } = this.#merge;
      if (servesHtmlReport(config)) this.#toClose = run;
      return new MergedRun(run, config, root);
    }
    if (this.#idle || isRedundant(this.#options, config)) return undefined;
    if (isReportingToParent) return undefined;
    isReportingToParent = taskFromCommand('playwright') !== undefined;

    const root = rootOf(config);
    const echo = this.printsToStdio() && !hasConsoleReporter(config);
    const watching = isWatching();
    const run = startOrExit({
      root,
      options: malformedOptions(config) ?? this.#options,
      shard: config.shard?.current,
      shardCount: config.shard?.total,
      soleReporter: echo,
      timesFiles: true,
      watching,
    });
    if (watching || servesHtmlReport(config)) this.#toClose = run;
    return new LiveRun({ run, config, root, echo });
  }
}
