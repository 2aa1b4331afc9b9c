/**
 * Follows `playwright merge-reports`. A blob does not say which tests are retried together, so
 * nothing is reported until all of them have been replayed.
 */
import path from 'node:path';
import type {
  FullConfig,
  FullResult,
  Suite,
  TestCase,
  TestError,
  TestResult,
} from '@playwright/test/reporter';
import type { Run } from '../../../shared/index.js';
import { timeWithHooks } from './file-clock.js';
import { filesOf } from './places.js';
import { Translator } from './translator.js';

export class MergedRun {
  readonly #run: Run;
  readonly #config: FullConfig;
  readonly #translator: Translator;
  readonly #results: { testCase: TestCase; result: TestResult; blob: number }[] = [];
  /** A shard that timed out has results that never ended. */
  readonly #ended = new Set<TestResult>();
  readonly #errors: TestError[] = [];
  #root: string;
  #blob = 0;
  #suite: Suite | undefined;

  constructor(run: Run, config: FullConfig, root: string) {
    this.#run = run;
    this.#config = config;
    this.#translator = new Translator(run);
    this.#root = root;
  }

  onBegin(suite: Suite): void {
    this.#suite = suite;
  }

  /** A blob begins. Unless the merge has a config, paths are those of the machine that made it. */
  onReportConfigure({ configFile }: FullConfig): void {
    this.#blob++;
    if (this.#config.configFile || !configFile) return;
    this.#root = path.dirname(path.resolve(this.#config.rootDir, configFile));
  }

  onTestBegin(testCase: TestCase, result: TestResult): void {
    this.#results.push({ testCase, result, blob: this.#blob });
  }

  onTestEnd(_: TestCase, result: TestResult): void {
    this.#ended.add(result);
  }

  onError(error: TestError): void {
    this.#errors.push(error);
  }

  onEnd(fullResult: FullResult): void {
    const translator = this.#translator;
    const folders = { root: this.#root, rootDir: this.#config.rootDir };
    if (this.#suite) translator.declare(filesOf(this.#suite, folders));

    this.#run.batch(() => {
      for (const { testCase, result, blob } of this.#results) {
        translator.begin(testCase, result, `${blob}/${result.parallelIndex}`);
        const test = translator.tests.get(testCase);
        for (const chunk of result.stdout) test?.log('stdout', chunk);
        for (const chunk of result.stderr) test?.log('stderr', chunk);
        if (!this.#ended.has(result)) continue;
        translator.time(testCase, timeWithHooks(result));
        translator.record(testCase, result, result === testCase.results.at(-1));
      }
      for (const error of this.#errors) translator.error(error);
    });
    translator.end(fullResult, this.#suite);
  }
}
