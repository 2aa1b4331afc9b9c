/** The reporter that a project's config names. It decides when runs are opened and closed. */
import type { SerializedError, TestModule, TestRunEndReason, Vitest } from 'vitest/node';
import { startRun, type Options } from '../../../shared/index.js';
import { failUnlessBegun, isVitestCommand, noteBegun } from './early-exit.js';
import { OPTIONS, printsNothing, setupOf } from './options.js';
import { overhearErrors } from '../internals.js';
import { Translator } from './translator.js';
import { RunFailure } from './run-failure.js';

export class ConfiguredReporter extends Translator {
  readonly [OPTIONS]: Options | undefined;
  #vitest: Vitest | undefined;
  #runFailure: RunFailure | undefined;

  constructor(options?: Options) {
    super();
    this[OPTIONS] = options;
    failUnlessBegun(options);
  }

  onInit(vitest: Vitest): void {
    noteBegun();
    if (vitest !== this.#vitest) {
      overhearErrors(vitest, () => this.#runFailure);
      if (!isVitestCommand) vitest.onClose(() => this.#close());
    }
    this.#vitest = vitest;
    // In standalone mode nothing runs until a file changes.
    if (!vitest.config.standalone) this.#open(vitest);
  }

  onTestRunStart(): void {
    if (this.#vitest && (this.#runFailure?.given ?? true)) this.#open(this.#vitest);
  }

  onTestRunEnd(
    modules: readonly TestModule[],
    errors: readonly SerializedError[],
    reason: TestRunEndReason,
  ): void {
    this.endModules();
    this.#runFailure?.give(modules, errors, reason);
  }

  onWatcherStart(): void {
    this.#close();
  }

  #open(vitest: Vitest): void {
    this.#close();
    // This reporter is one of those that may print.
    const soleReporter = vitest.config.reporters.filter((x) => !printsNothing(x)).length < 2;
    const run = startRun({ ...setupOf(vitest, this[OPTIONS]), soleReporter });
    this.#runFailure = new RunFailure(run, vitest);
    this.begin(run, vitest, { echoes: soleReporter });
  }

  #close(): void {
    this.#runFailure?.close();
    this.#runFailure = undefined;
  }
}
