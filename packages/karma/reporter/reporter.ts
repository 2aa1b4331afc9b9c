/** Follows a Karma server from its start to its exit, through one run or many. */
import type { Place, Run, RunSetup } from '../../../shared/index.js';
import { althoughNoTestFailed, booleanRule } from '../../../shared/toolkit.js';
import { Translator, type TranslatorSetup } from './translator.js';
import { addClientScript } from './client-script.js';
import { launchIndex, onFinalStatus, takeLoggedErrors, watchLog } from '../internals.js';
import type { Browser, Config, Launcher, Logger, RunResults } from '../internals.js';
import type { Server, SpecResult } from '../internals.js';
import type { PageEvent, PageSettings } from '../protocol.js';
import type { FormatError } from './errors.js';

/** What differs between the plain reporter and the one that the command runs. */
export interface ReporterVariant extends Pick<TranslatorSetup, 'answer'> {
  startRun(setup: RunSetup): Run;
  readonly mode: PageSettings['mode'];
  /** Makes `browserPrefix` the default when there are several browsers. */
  readonly prefixesSeveral?: boolean;
}

interface Karma {
  readonly config: Config;
  readonly server: Server;
  readonly launcher: Launcher;
  readonly formatError: FormatError;
  /** False if a program started Karma, and so may go on or exit as it likes. */
  readonly endsProcess: boolean;
}

/** A launcher's name in the config is the same in every run, unlike the browser's name and id. */
function placeOf(browser: Browser, { config, launcher }: Karma, prefixed: boolean): Place {
  const index = launchIndex(launcher, browser.id);
  const launched = config.browsers[index];
  const repeat = config.browsers.slice(0, index + 1).filter((x) => x === launched).length;
  const name = launched && repeat > 1 ? `${launched}~${repeat}` : launched;
  const alone = name !== undefined && config.browsers.length === 1;
  return {
    project: prefixed ? (name ?? browser.name) : undefined,
    // In a route code, `/` parts the steps of a route.
    route: alone ? undefined : (name ?? browser.id).replaceAll('/', '_'),
  };
}

function whyFailed({ error, success, failed, skipped }: RunResults, config: Config): string {
  if (typeof error === 'string') return error;
  if (skipped > 0 && config.failOnSkippedTests) {
    return 'Tests were skipped, and failOnSkippedTests is set';
  }
  return success + failed === 0
    ? 'No tests ran, and failOnEmptyTestSuite is set'
    : 'Karma failed the run';
}

class ConfiguredReporter {
  readonly #karma: Karma;
  readonly #variant: ReporterVariant;
  readonly #browsers = new Map<string, Translator>();
  #run: Run;
  #state: 'waiting' | 'running' | 'complete' | 'stopped' = 'waiting';

  constructor(karma: Karma, variant: ReporterVariant) {
    this.#karma = karma;
    this.#variant = variant;
    this.#run = this.#startRun();
  }

  listen(): void {
    const { server } = this.#karma;
    server
      .on('run_start', () => this.#begin())
      .on('browser_info', (browser: Browser, info: Record<string, unknown>) => {
        if (info.testwire) this.#runOf(browser)?.receive(info.testwire as PageEvent[]);
        else if (info.attachment) this.#runOf(browser)?.attach(info.attachment);
      })
      .on('browser_log', (browser: Browser, message: unknown, level: unknown) => {
        this.#runOf(browser)?.log(message, level);
      })
      .on('spec_complete', (browser: Browser, result: SpecResult) => {
        this.#runOf(browser)?.result(result);
      })
      .on('browser_error', (browser: Browser, error: unknown) => {
        this.#runOf(browser)?.error(error, browser.lastResult);
      })
      // Karma's own listeners for these go on to end the run, or to begin the next.
      .prependListener('browser_complete_with_no_more_retries', (browser: Browser) => {
        this.#runOf(browser)?.finish();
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

  #startRun(): Run {
    const { reporters, client, subunitReporter } = this.#karma.config;
    return this.#variant.startRun({
      framework: 'karma',
      root: process.cwd(),
      options: subunitReporter,
      ownOptions: { browserPrefix: booleanRule },
      shard: Number(client.shardIndex ?? 0) + 1,
      soleReporter: reporters.length === 1,
    });
  }

  /** In watch mode, a run whose files did not load never completes. */
  #begin(): void {
    if (this.#state === 'stopped') return;
    if (this.#state !== 'waiting') {
      this.#run.close();
      this.#run = this.#startRun();
    }
    this.#browsers.clear();
    this.#state = 'running';
  }

  #runOf(browser: Browser): Translator | undefined {
    if (this.#state !== 'running') return undefined;
    const known = this.#browsers.get(browser.id);
    if (known) return known;

    const { config, formatError } = this.#karma;
    const { browserPrefix } = Object(config.subunitReporter) as { browserPrefix?: boolean };
    const prefixed = browserPrefix ?? (this.#variant.prefixesSeveral && config.browsers.length > 1);
    const created = new Translator({
      run: this.#run,
      browser,
      place: placeOf(browser, this.#karma, prefixed ?? false),
      formatError,
      answer: this.#variant.answer,
    });
    this.#browsers.set(browser.id, created);
    return created;
  }

  #failWithLog(...errors: string[]): void {
    for (const error of [...errors, ...takeLoggedErrors()]) this.#run.fail(error);
  }

  #suspectLog(): void {
    for (const error of takeLoggedErrors()) this.#run.suspect(error);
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
    const failure =
      browsers.find((x) => x.karmaFailure)?.karmaFailure ?? whyFailed(results, config);
    this.#run.end({ failure: results.exitCode ? failure : undefined });
    if (!config.singleRun) this.#run.close();
  }

  #exit(status: number): void {
    this.#suspectLog();
    if (this.#karma.endsProcess) return;
    if (this.#state === 'complete' && status !== 0) {
      this.#run.end({ failure: althoughNoTestFailed(`karma exited with status ${status}`) });
    }
    this.#run.close();
  }
}

/** A provider for Karma's injector. */
export function defineReporter(
  variant: ReporterVariant,
): ['factory', (...services: never[]) => object] {
  function create(
    config: Config,
    server: Server,
    launcher: Launcher,
    logger: Logger,
    formatError: FormatError,
    done: unknown,
  ): object {
    watchLog(logger);
    const endsProcess = done === process.exit;
    new ConfiguredReporter(
      { config, server, launcher, formatError, endsProcess },
      variant,
    ).listen();
    addClientScript(config, variant.mode);
    // `karma run` adds its own output to the `adapters` of every reporter.
    return { adapters: [] };
  }
  create.$inject = ['config', 'server', 'launcher', 'logger', 'formatError', 'done'];
  return ['factory', create];
}
