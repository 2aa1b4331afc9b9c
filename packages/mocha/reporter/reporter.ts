import type Mocha from 'mocha';
import type { Run, RunSetup } from '../../../shared/index.js';
import { writesToStdout } from '../../../shared/toolkit.js';
import {
  resolveReporter,
  type Config,
  type MochaClass,
  type ParallelRunner,
  type Reporter,
  type ReporterClass,
} from '../internals.js';
import { Lifecycle } from './lifecycle.js';
import { consoleReporterOf, optionsOf, setupFor } from './options.js';
import { followWorkers } from './parallel.js';
import { Translator, type TranslatorOptions } from './translator.js';

/** What differs between the plain reporter and the one that the command runs. */
export interface ReporterVariant extends TranslatorOptions {
  startRun(setup: RunSetup): Run;
  optionsOf?(config: Config): unknown;
  readonly consoleReporter?: string | false;
}

/** After the run, Mocha lets an uncaught error kill the process, and no exit listener is called. */
function watchForLateCrash(run: Run): void {
  process.once('uncaughtExceptionMonitor', (error) => {
    run.fail(error, {}, 'After the last test');
    run.close();
  });
}

export function defineReporter(MochaClass: MochaClass, variant: ReporterVariant): ReporterClass {
  const ownOptions = (config: Config): unknown => (variant.optionsOf ?? optionsOf)(config);
  const consoleReporter = (config: Config): string | false => {
    const options = ownOptions(config);
    return (
      variant.consoleReporter ??
      (!writesToStdout(options) && (consoleReporterOf(options) ?? 'spec'))
    );
  };
  const lifecycle = new Lifecycle((config) =>
    variant.startRun({
      ...setupFor(config, ownOptions(config)),
      soleReporter: !consoleReporter(config),
    }),
  );

  class TestwireReporter implements Reporter {
    readonly #run: Run;
    readonly #config: Config;
    readonly #console: Reporter | undefined;

    constructor(runner: Mocha.Runner, config: Config = {}) {
      this.#run = lifecycle.runFor(config);
      this.#config = config;
      const name = consoleReporter(config);
      this.#console = name ? new (resolveReporter(MochaClass, name))(runner, config) : undefined;

      if ((runner as ParallelRunner).isParallelMode()) {
        const settings = { capture: variant.capture ?? false, outputLimit: this.#run.outputLimit };
        followWorkers(this.#run, runner as ParallelRunner, config, settings);
      } else {
        new Translator(this.#run, runner, variant);
      }
    }

    /** Called once, after global teardown, whereas the `end` event can come twice. */
    done(failures: number, exit: (failures: number) => void): void {
      const failure = this.#config.failZero
        ? 'No tests found, and --fail-zero is set'
        : 'Mocha failed';
      this.#run.end({ failure: failures > 0 ? failure : undefined });
      lifecycle.forget(this.#config);
      // A program that calls Mocha may exit as it likes, and so may watch mode.
      if (this.#config.spec && !this.#config.watch) watchForLateCrash(this.#run);
      else this.#run.close();

      if (this.#console?.done) this.#console.done(failures, exit);
      else exit(failures);
    }
  }

  lifecycle.attach(MochaClass, TestwireReporter);
  return TestwireReporter;
}
