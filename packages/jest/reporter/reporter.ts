/** The reporter that a project's config names. */
import type { Config } from '@jest/types';
import { startRun, type Options } from '../../../shared/index.js';
import { keepFunctionsHere } from './options.js';
import { Translator } from './translator.js';

export class ConfiguredReporter {
  readonly #config: Config.GlobalConfig;
  readonly #options: Options | undefined;
  #translator: Translator | undefined;

  constructor(config: Config.GlobalConfig, options?: Options) {
    this.#config = config;
    this.#options = keepFunctionsHere(options);
  }

  /** Jest calls this right after the constructor, and shows a status only if it uses workers. */
  onRunStart(_results: unknown, { showStatus }: { showStatus: boolean }): void {
    const { rootDir, shard, reporters } = this.#config;
    const run = startRun({
      framework: 'jest',
      root: rootDir,
      options: this.#options,
      shard: shard?.shardIndex,
      testsShareProcess: !showStatus,
      soleReporter: reporters?.length === 1,
    });
    this.#translator = new Translator(run, this.#config);
  }

  onTestFileStart(...args: Parameters<Translator['onTestFileStart']>): void {
    this.#translator?.onTestFileStart(...args);
  }

  onTestCaseStart(...args: Parameters<Translator['onTestCaseStart']>): void {
    this.#translator?.onTestCaseStart(...args);
  }

  onTestCaseResult(...args: Parameters<Translator['onTestCaseResult']>): void {
    this.#translator?.onTestCaseResult(...args);
  }

  onTestFileResult(...args: Parameters<Translator['onTestFileResult']>): void {
    this.#translator?.onTestFileResult(...args);
  }

  onRunComplete(...args: Parameters<Translator['onRunComplete']>): void {
    this.#translator?.onRunComplete(...args);
  }

  getLastError(): void {
    this.#translator?.getLastError();
  }
}
