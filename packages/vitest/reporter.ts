/** The reporter that a project's config names. It decides when runs are opened and closed. */
import path from 'node:path';
import type { SerializedError, TestModule, TestRunEndReason, Vitest } from 'vitest/node';
import type { Options } from '../../shared/options/options.js';
import { startRun } from '../../shared/run/start.js';
import { OPTIONS, printsNothing, setupOf } from './config.js';
import { overhearErrors } from './internals.js';
import { Translator } from './translator.js';
import { Verdict } from './verdict.js';

const COMMAND = /^vitest(\.mjs)?$/;

export class ConfiguredReporter extends Translator {
  readonly [OPTIONS]: Options | undefined;
  /** Under the API the process goes on after Vitest, and its exit status says nothing of the run. */
  readonly #ownsProcess = COMMAND.test(path.basename(process.argv[1] ?? ''));
  #vitest: Vitest | undefined;
  #verdict: Verdict | undefined;

  constructor(options?: Options) {
    super();
    this[OPTIONS] = options;
    if (this.#ownsProcess && !process.argv.includes('list')) process.once('exit', this.#neverBegan);
  }

  onInit(vitest: Vitest): void {
    process.off('exit', this.#neverBegan);
    if (vitest !== this.#vitest) {
      overhearErrors(vitest, () => this.#verdict);
      if (!this.#ownsProcess) vitest.onClose(() => this.#close());
    }
    this.#vitest = vitest;
    // In standalone mode nothing runs until a file changes.
    if (!vitest.config.standalone) this.#open(vitest);
  }

  onTestRunStart(): void {
    if (this.#vitest && (this.#verdict?.given ?? true)) this.#open(this.#vitest);
  }

  onTestRunEnd(
    modules: readonly TestModule[],
    errors: readonly SerializedError[],
    reason: TestRunEndReason,
  ): void {
    this.endModules();
    this.#verdict?.give(modules, errors, reason);
  }

  onWatcherStart(): void {
    this.#close();
  }

  #open(vitest: Vitest): void {
    this.#close();
    // This reporter is one of those that may print.
    const soleReporter = vitest.config.reporters.filter((x) => !printsNothing(x)).length < 2;
    const run = startRun({ ...setupOf(vitest, this[OPTIONS]), soleReporter });
    this.#verdict = new Verdict(run, vitest);
    this.begin(run, vitest, { echoes: soleReporter });
  }

  #close(): void {
    this.#verdict?.close();
    this.#verdict = undefined;
  }

  /** Vitest can give up before it calls any reporter, and the last report must not stand then. */
  readonly #neverBegan = (status: number): void => {
    if (status === 0) return;
    try {
      const run = startRun({ framework: 'vitest', root: process.cwd(), options: this[OPTIONS] });
      run.end({ failure: `Vitest exited with status ${status} before it began the run` });
      run.close();
    } catch {
      // An option is wrong too, and the report says so.
    }
  };
}
