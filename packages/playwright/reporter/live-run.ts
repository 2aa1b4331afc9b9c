/** Follows a run of `playwright test`. */
import type {
  FullConfig,
  FullResult,
  Suite,
  TestCase,
  TestError,
  TestResult,
} from '@playwright/test/reporter';
import type { Run } from '../../../shared/index.js';
import { ConsoleOutput, writeStderr } from '../../../shared/toolkit.js';
import { isWatching } from '../internals/command-line.js';
import { Installation } from '../internals/installation.js';
import { suitesHave } from '../internals/suites.js';
import { thrownBy } from './errors.js';
import { FileClock } from './file-clock.js';
import { OtherReporters } from './other-reporters.js';
import { filesOf, type Folders } from './places.js';
import { Retries } from './retries.js';
import { flakyTestsIn, isNoTestsNotice, scopesOfLoadError } from './run-failure.js';
import { Translator } from './translator.js';

const EARLY_OUTPUT_BYTES = 8192;

export interface LiveSetup {
  readonly run: Run;
  readonly config: FullConfig;
  readonly root: string;
  /** No reporter shows what tests and web servers print, so it goes to stderr. */
  readonly echo: boolean;
}

export class LiveRun {
  protected readonly run: Run;
  protected readonly translator: Translator;
  protected readonly config: FullConfig;
  protected readonly folders: Folders;
  readonly #echo: boolean;
  readonly #clock = new FileClock();
  /** What web servers printed before the tests began, which is often why they never did. */
  readonly #earlyOutput = new ConsoleOutput(EARLY_OUTPUT_BYTES);
  #declared = false;
  #failedToLoad = false;
  #suite: Suite | undefined;
  #retries: Retries | undefined;
  #others: OtherReporters | undefined;

  constructor({ run, config, root, echo }: LiveSetup) {
    this.run = run;
    this.translator = new Translator(run);
    this.config = config;
    this.folders = { root, rootDir: config.rootDir };
    this.#echo = echo && !config.quiet;
  }

  /** Since 1.62 the tests are shown before they are sharded, and we may wait for the rest. */
  async preprocess({ suite }: { suite: Suite }): Promise<void> {
    const playwright = Installation.running(this.folders.root);
    const files = filesOf(suite, this.folders);
    for (const file of files) file.unfiltered = await playwright.unfilteredTests(file.path);
    this.translator.declare(files);
    this.#declared = true;
  }

  onBegin(suite: Suite): void {
    this.#suite = suite;
    this.#retries = new Retries(suitesHave(suite, this.config, '_parallelMode'));
    if (this.#declared) this.translator.keepOnly(suite.allTests());
    else this.translator.declare(filesOf(suite, this.folders));
    this.#clock.beginRun();
  }

  onTestBegin(testCase: TestCase, result: TestResult): void {
    // Not sooner, since a listing loads no other reporter.
    if (!isWatching()) this.#others ??= new OtherReporters(this.run, this.config);
    this.#clock.beginTest(testCase, result);
    this.translator.begin(testCase, result);
  }

  onOutput(stream: 'stdout' | 'stderr', chunk: string | Buffer, testCase?: TestCase): void {
    if (this.#echo) writeStderr(chunk);
    if (testCase) this.translator.tests.get(testCase)?.log(stream, chunk);
    else if (!this.#suite) this.#earlyOutput.append(chunk);
  }

  onTestEnd(testCase: TestCase, result: TestResult): void {
    const settled = this.#retries?.settledBy(testCase) ?? [];
    this.translator.time(testCase, this.#clock.endTest(testCase, result));
    this.run.batch(() => {
      for (const other of settled) if (other !== testCase) this.translator.settle(other);
      this.translator.record(testCase, result, settled.length > 0);
    });
  }

  onError(error: TestError): void {
    if (this.#suite) this.translator.error(error);
    else this.#onEarlyError(error);
  }

  onEnd(result: FullResult): void {
    const flaky = this.config.failOnFlakyTests && flakyTestsIn(this.#suite);
    if (flaky) this.run.fail(flaky);
    if (result.status !== 'passed') this.#others?.afterFailure();
    this.translator.end(result, this.#suite);
  }

  #onEarlyError(error: TestError): void {
    // A file that did not load has no tests, which is not a second failure.
    if (this.#failedToLoad && isNoTestsNotice(error)) return;
    this.#failedToLoad = true;
    for (const scope of scopesOfLoadError(error, this.config, this.folders.root)) {
      this.run.fail(thrownBy(error), scope);
      const output = scope.file ? '' : String(this.#earlyOutput);
      if (output) this.run.fail(output, scope, 'Printed before the tests could begin');
    }
  }
}
