/** Follows a Karma server from its start to its exit, through one run or many. */
import { refuse, type SelectingRun, type Task } from '../../../shared/driver/index.js';
import type { RunSetup } from '../../../shared/index.js';
import {
  althoughNoTestFailed,
  booleanRule,
  COVERAGE_CHECK,
  verdictOf,
} from '../../../shared/toolkit.js';
import { takeLoggedErrors } from '../internals/log.js';
import { judgingReporters, onFinalStatus } from '../internals/server.js';
import type { Browser, Config, FormatError, Launcher } from '../internals/types.js';
import type { RunResults, Server, SpecResult } from '../internals/types.js';
import type { PageEvent } from '../protocol.js';
import { addClientScript } from './client-script.js';
import { Declarations } from './declarations.js';
import { Frames } from './frames.js';
import { hasSeveralBrowsers, isParallel, placeOf } from './places.js';
import { forbiddenSkips, hasThreshold, MISSED_THRESHOLD, whyFailed } from './run-failure.js';
import { Selection } from './selection.js';
import { Translator } from './translator.js';

/** What differs between the reporter in a config and the one that `testwire karma` adds. */
export interface Caller {
  startRun(setup: RunSetup): SelectingRun;
  readonly task: Task | undefined;
  /** Makes `browserPrefix` the default when there are several browsers. */
  readonly prefixesSeveral?: boolean;
}

interface Karma {
  readonly config: Config;
  readonly server: Server;
  readonly launcher: Launcher;
  readonly formatError: FormatError;
  /** A program started Karma, and may go on or exit as it likes. */
  readonly embedded: boolean;
}

export class ConfiguredReporter {
  readonly #karma: Karma;
  readonly #caller: Caller;
  readonly #frames: Frames;
  readonly #hasThreshold: boolean;
  readonly #selection: Selection | undefined;
  readonly #browsers = new Map<string, Translator>();
  readonly #byRoute = new Map<string | undefined, Declarations>();
  #run: SelectingRun;
  #state: 'waiting' | 'running' | 'complete' | 'stopped' = 'waiting';

  constructor(karma: Karma, caller: Caller) {
    const { config, server, formatError } = karma;
    const { task } = caller;
    this.#karma = karma;
    this.#caller = caller;
    this.#frames = new Frames(config, server, formatError);
    this.#hasThreshold = hasThreshold(config);
    this.#selection = task && task.mode !== 'run' ? new Selection(config, server, task) : undefined;
    this.#run = this.#startRun();
    if (!addClientScript(config, task) && this.#selection) {
      refuse('listing and selecting tests need karma-jasmine, karma-mocha or karma-qunit.');
    }
  }

  listen(): void {
    const { server } = this.#karma;
    server
      .on('run_start', () => this.#begin())
      .on('browser_info', (browser: Browser, info: Record<string, unknown>) => {
        if (typeof info.testwire === 'string') {
          this.#translatorOf(browser)?.receive(JSON.parse(info.testwire) as PageEvent[]);
        } else if (info.attachment) {
          this.#translatorOf(browser)?.attach(info.attachment);
        }
      })
      .on('browser_log', (browser: Browser, message: unknown, level: unknown) => {
        this.#translatorOf(browser)?.log(message, level);
      })
      .on('spec_complete', (browser: Browser, result: SpecResult) => {
        this.#translatorOf(browser)?.result(result);
      })
      .on('browser_error', (browser: Browser, error: unknown) => {
        this.#translatorOf(browser)?.error(error, browser.lastResult);
      })
      // Karma's own listeners for these go on to end the run, or to begin the next.
      .prependListener('browser_complete_with_no_more_retries', (browser: Browser) => {
        this.#translatorOf(browser)?.finish();
        this.#selection?.judge([...this.#browsers.values()]);
      })
      .prependListener('browser_process_failure', (launched: { name: string; error: string }) => {
        if (this.#state !== 'running') return;
        this.#failWithLog(`The browser ${launched.name} failed: ${launched.error}`);
      })
      .prependListener('run_complete', (_: unknown, results: RunResults) => this.#complete(results))
      .prependListener('exit', (done: () => void) => {
        // What browsers say while they are being killed is no news.
        if (this.#state !== 'complete') this.#state = 'stopped';
        done();
      });
    onFinalStatus(server, (status) => this.#exit(status));
  }

  #startRun(): SelectingRun {
    const { reporters, client, subunitReporter, singleRun } = this.#karma.config;
    const run = this.#caller.startRun({
      framework: 'karma',
      root: process.cwd(),
      options: subunitReporter,
      ownOptions: { browserPrefix: booleanRule },
      shard: Number(client.shardIndex ?? 0) + 1,
      shardCount: Number(client.totalShards) || undefined,
      timesFiles: true,
      watching: !singleRun,
      embedded: this.#karma.embedded,
      soleReporter: reporters.length === 1,
    });
    if (this.#hasThreshold) run.check(COVERAGE_CHECK);
    return run;
  }

  /** In watch mode, a run whose files did not load never completes. */
  #begin(): void {
    if (this.#state === 'stopped') return;
    if (this.#state !== 'waiting') {
      this.#run.close();
      this.#run = this.#startRun();
    }
    this.#browsers.clear();
    this.#byRoute.clear();
    this.#state = 'running';
  }

  #translatorOf(browser: Browser): Translator | undefined {
    if (this.#state !== 'running') return undefined;
    const known = this.#browsers.get(browser.id);
    if (known) return known;

    const { config } = this.#karma;
    const { browserPrefix } = Object(config.subunitReporter) as { browserPrefix?: boolean };
    const several = hasSeveralBrowsers(config);
    const prefixed = browserPrefix ?? (several && this.#caller.prefixesSeveral === true);
    const place = placeOf(browser, this.#karma, prefixed);
    const declarations = this.#byRoute.get(place.route) ?? new Declarations(this.#run, place);
    this.#byRoute.set(place.route, declarations);
    const created = new Translator({
      run: this.#run,
      browser,
      declarations,
      frames: this.#frames,
      choices: this.#selection?.choices,
      sharesTests: isParallel(config),
      // Browsers may differ in their suites, and any of them may be the first to tell.
      plansParts: !several && this.#caller.task?.wholeFiles === true,
    });
    this.#browsers.set(browser.id, created);
    return created;
  }

  #failWithLog(...errors: string[]): void {
    for (const error of [...errors, ...takeLoggedErrors()]) this.#run.fail(error);
  }

  #suspectLog(): void {
    for (const error of takeLoggedErrors()) {
      if (MISSED_THRESHOLD.test(error)) this.#run.check(COVERAGE_CHECK).fail(error);
      else this.#run.suspect(error);
    }
  }

  /** Karma can complete a run twice. */
  #complete(results: RunResults): void {
    if (this.#state !== 'running') return;
    this.#state = 'complete';
    const { config } = this.#karma;
    const browsers = [...this.#browsers.values()];
    this.#browsers.clear();
    for (const browser of browsers) browser.finish();

    if (results.error || results.disconnected) this.#failWithLog();
    else this.#suspectLog();
    const failure = browsers.find((x) => x.karmaFailure)?.karmaFailure ?? whyFailed(results);
    const skips = results.exitCode ? forbiddenSkips(results, config) : undefined;
    if (skips) this.#run.fail(skips);
    const judges = results.exitCode ? judgingReporters(this.#karma.server) : [];
    for (const name of judges) this.#run.check(verdictOf(name));
    this.#run.end({ failure: results.exitCode ? failure : undefined });
    if (!config.singleRun) this.#run.close();
  }

  #exit(status: number): void {
    this.#suspectLog();
    if (!this.#karma.embedded) return;
    if (this.#state === 'complete' && status !== 0) {
      this.#run.end({ failure: althoughNoTestFailed(`karma exited with status ${status}`) });
    }
    this.#run.close();
  }
}
