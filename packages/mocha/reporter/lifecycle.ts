/**
 * Mocha makes its reporter only after the files have loaded, and tells it nothing of global
 * fixtures. These wrappers start the run earlier, and report what fails around the tests.
 */
import type Mocha from 'mocha';
import type { Place, Run } from '../../../shared/index.js';
import { relativeFile } from '../../../shared/toolkit.js';
import { reporterOf, type Config, type MochaClass } from '../internals.js';
import { ROOT } from './options.js';

type Method = (this: Mocha, ...args: unknown[]) => unknown;

const NO_FILES = 'No test files found, or a file named by --file is missing';

export class Lifecycle {
  readonly #start: (config: Config) => Run;
  /** By the config object, which Mocha passes on to the reporter. */
  readonly #runs = new WeakMap<object, Run>();
  #beforeLoading: (() => void) | undefined;

  constructor(start: (config: Config) => Run) {
    this.#start = start;
  }

  runFor(config: Config): Run {
    if (this.#beforeLoading) process.off('exit', this.#beforeLoading);
    const run = this.#runs.get(config) ?? this.#start(config);
    this.#runs.set(config, run);
    return run;
  }

  /** The next use of this config is another run. */
  forget(config: Config): void {
    this.#runs.delete(config);
  }

  attach(MochaClass: MochaClass, reporter: unknown): void {
    const wrap = (name: string, around: (mocha: Mocha, call: () => unknown) => unknown): void => {
      const methods = MochaClass.prototype as unknown as Record<string, Method | undefined>;
      const original = methods[name];
      if (!original) return;
      methods[name] = function (...args) {
        const call = (): unknown => original.apply(this, args);
        if (name !== 'reporter') return reporterOf(this) === reporter ? around(this, call) : call();
        const result = call();
        return reporterOf(this) === reporter ? around(this, () => result) : result;
      };
    };
    wrap('reporter', (mocha, call) => this.#configured(mocha, call));
    wrap('loadFiles', (mocha, call) => this.#load(mocha, call));
    wrap('loadFilesAsync', (mocha, call) => this.#load(mocha, call));
    wrap('runGlobalSetup', (mocha, call) => this.#watch(mocha, call, () => ({}), 'Global setup'));
    wrap('runGlobalTeardown', (mocha, call) =>
      this.#watch(mocha, call, () => ({}), 'Global teardown'),
    );
  }

  /** Only Mocha's command is sure to run what it has configured; its config has `spec`. */
  #configured(mocha: Mocha, call: () => unknown): unknown {
    const config = mocha.options as Config;
    if (!config.spec || config.watch) return call();
    try {
      const run = this.runFor(config);
      this.#beforeLoading = () => {
        run.fail(NO_FILES);
        run.end();
      };
      process.prependOnceListener('exit', this.#beforeLoading);
    } catch {
      // Mocha would print "null" for a wrong option here. It is thrown again when the files load.
    }
    return call();
  }

  #load(mocha: Mocha, call: () => unknown): unknown {
    const run = this.runFor(mocha.options as Config);
    let loading: Place = {};
    mocha.suite.on('pre-require', (_: unknown, file: string | null) => {
      if (!file) return;
      loading = { file: relativeFile(ROOT, file) };
      run.beginFile(loading, 0);
    });
    return this.#watch(mocha, call, () => loading);
  }

  /** Mocha gives up if `call` fails, so the run ends there. */
  #watch(mocha: Mocha, call: () => unknown, scope: () => Place, heading?: string): unknown {
    const config = mocha.options as Config;
    const run = this.runFor(config);
    const report = (error: unknown): never => {
      run.fail(error, scope(), heading);
      run.end();
      this.forget(config);
      throw error;
    };
    try {
      const result = call();
      return result instanceof Promise ? result.catch(report) : result;
    } catch (error) {
      return report(error);
    }
  }
}
