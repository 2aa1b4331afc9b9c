/** The reporter that a project's config names. */
import type { FullConfig, FullResult } from '@playwright/test/reporter';
import { currentDriver } from '../../../shared/driver/index.js';
import { startRun, type Run, type RunSetup } from '../../../shared/index.js';
import { ourOptionsIn, UsageError, writeStderr, writesToStdout } from '../../../shared/toolkit.js';
import { BaseReporter, type Follower } from './base-reporter.js';
import { withoutInjected, type InjectedOptions } from '../internals.js';
import { hasConsoleReporter, LiveRun } from './live-run.js';
import { MergedRun } from './merged-run.js';

/** Watch mode, UI mode and a served HTML report last until Ctrl-C, which then fails no run. */
function processGoesOn({ reporter }: FullConfig): boolean {
  const { PWTEST_WATCH, PLAYWRIGHT_HTML_OPEN } = process.env;
  const html = reporter.find(([name]) => name === 'html');
  const open = html && (PLAYWRIGHT_HTML_OPEN ?? (html[1] as { open?: string } | undefined)?.open);
  const serves = process.argv.some((arg) => /^(--ui(-host|-port)?(=|$)|test-server$)/.test(arg));
  return Boolean(PWTEST_WATCH) || open === 'always' || serves;
}

/** Playwright spreads whatever it is given into an object, even a path. */
function malformedOptions(config: FullConfig): unknown {
  return ourOptionsIn(config.reporter, 'playwright').find(
    (x) => x && (typeof x !== 'object' || Array.isArray(x)),
  );
}

/** Playwright would note an error thrown from here, and go on to run the tests. */
function startOrExit(setup: RunSetup): Run {
  try {
    return startRun(setup);
  } catch (error) {
    if (!(error instanceof UsageError)) throw error;
    writeStderr(`${error.message}\n`);
    return process.exit(1);
  }
}

export class ConfiguredReporter extends BaseReporter {
  readonly #setup: RunSetup & { readonly options: object };
  /** The command has its own reporter, and a listing has no results. */
  readonly #idle: boolean;
  readonly #merged: Run | undefined;
  #toClose: Run | undefined;

  constructor(given: object = {}) {
    super();
    const { configDir: root = process.cwd(), _mode: mode } = given as InjectedOptions;
    this.#setup = { framework: 'playwright', root, options: withoutInjected(given) };
    this.#idle = mode === 'list' || currentDriver() !== undefined;
    // A merge can fail before it has a config to show.
    if (mode === 'merge') this.#merged = startOrExit({ ...this.#setup, replayed: true });
  }

  /** If no reporter says that it prints, Playwright adds one that does. */
  printsToStdio(): boolean {
    return !this.#idle && writesToStdout(this.#setup.options);
  }

  override onEnd(result: FullResult): void {
    super.onEnd(result);
    this.#toClose?.close();
  }

  protected follow(config: FullConfig): Follower | undefined {
    if (this.#idle || (!this.#merged && this.#isRedundant(config))) return undefined;
    const { root } = this.#setup;
    const echo = this.printsToStdio() && !hasConsoleReporter(config);
    const options = malformedOptions(config) ?? this.#setup.options;
    const setup = { ...this.#setup, options, shard: config.shard?.current, soleReporter: echo };
    const run = this.#merged ?? startOrExit(setup);
    if (processGoesOn(config)) this.#toClose = run;
    return this.#merged
      ? new MergedRun(run, config, root)
      : new LiveRun({ run, config, root, echo });
  }

  /** `--add-reporter` makes a second one, without options, if the config names us already. */
  #isRedundant(config: FullConfig): boolean {
    const isEmpty = (options: unknown): boolean => Object.keys(options ?? {}).length === 0;
    return (
      isEmpty(this.#setup.options) && !ourOptionsIn(config.reporter, 'playwright').every(isEmpty)
    );
  }
}
