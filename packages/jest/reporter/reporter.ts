/** The reporter that a project's config names. */
import type { AggregatedResult, Test } from '@jest/test-result';
import type { Config } from '@jest/types';
import { refuse, refuseToSelect, taskFromCommand } from '../../../shared/driver/index.js';
import type { Options } from '../../../shared/index.js';
import { isAtLeast, startSelectingRun, tooOld } from '../../../shared/toolkit.js';
import {
  loadedInstallation,
  OLDEST_TO_DRIVE,
  OLDEST_TO_REPORT,
} from '../internals/installation.js';
import { keepFunctionsHere, setupOf } from './options.js';
import { Selection } from './selection.js';
import { Translator } from './translator.js';
import { watchOtherReporters, watchThresholds } from './run-failure.js';

/** A config may name us twice, for two files, but `testwire run` is to hear of each test once. */
const heardByParent = new WeakSet<AggregatedResult>();

export class ConfiguredReporter {
  readonly #config: Config.GlobalConfig;
  readonly #options: Options | undefined;
  #translator: Translator | undefined;
  #selection: Selection | undefined;

  constructor(config: Config.GlobalConfig, options?: Options) {
    this.#config = config;
    this.#options = keepFunctionsHere(options);
  }

  /** Jest calls this right after the constructor, and shows a status only if it uses workers. */
  onRunStart(results: AggregatedResult, start?: { showStatus: boolean }): Promise<void> | void {
    const config = this.#config;
    const task = taskFromCommand('jest');
    if (task && heardByParent.has(results)) return;
    if (task) heardByParent.add(results);

    const run = startSelectingRun({
      ...setupOf(config, this.#options),
      testsShareProcess: !start?.showStatus,
      soleReporter: config.reporters?.length === 1,
      watching: config.watch || config.watchAll,
      embedded: true,
    });
    const jest = loadedInstallation();
    const selects = task && task.mode !== 'run';
    const oldest = selects ? OLDEST_TO_DRIVE : OLDEST_TO_REPORT;
    if (jest && !isAtLeast(jest.version, oldest)) {
      const reason = tooOld(jest, oldest, selects ? 'Listing or selecting' : 'testwire/jest');
      run.end({ failure: reason });
      refuse(reason);
    }
    watchThresholds(run, config, jest);
    if (selects) {
      if (!jest) refuseToSelect('jest', 'this process has not loaded @jest/core');
      this.#selection = new Selection({ jest, task, run, config, results });
    }
    this.#translator = this.#selection?.translator ?? new Translator(run, config);
    return watchOtherReporters(run, config);
  }

  onTestFileStart(test: Test): void {
    this.#selection?.check(test);
    this.#translator?.onTestFileStart(test);
  }

  onTestCaseStart(...args: Parameters<Translator['onTestCaseStart']>): void {
    this.#translator?.onTestCaseStart(...args);
  }

  onTestCaseResult(...args: Parameters<Translator['onTestCaseResult']>): void {
    this.#translator?.onTestCaseResult(...args);
  }

  onTestFileResult(...args: Parameters<Translator['onTestFileResult']>): void {
    this.#selection?.check(args[0]);
    this.#translator?.onTestFileResult(...args);
  }

  onRunComplete(...args: Parameters<Translator['onRunComplete']>): void {
    this.#selection?.stop();
    this.#translator?.onRunComplete(...args);
  }

  getLastError(): void {
    this.#translator?.getLastError();
  }
}
