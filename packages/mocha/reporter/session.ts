/** One run of Mocha, from before its files load until after its global teardown. */
import type Mocha from 'mocha';
import { refuseToSelect, type SelectingRun, type Task } from '../../../shared/driver/index.js';
import type { Place, RunSetup } from '../../../shared/index.js';
import { beforeExiting, UsageError } from '../../../shared/toolkit.js';
import { checkInternals, isParallel, type Config } from '../internals.js';
import { loadTimesOf } from './loading.js';
import { neededFiles } from './needed-files.js';
import { OWN_OPTIONS } from './options.js';
import { followWorkers } from './parallel.js';
import { placeOfFile, ROOT } from './places.js';
import { runFailure, versionProblem } from './run-failure.js';
import { Translator } from './translator.js';

/** What differs between the plain reporter and the one that the command runs. */
export interface SessionSetup {
  readonly options: unknown;
  readonly task: Task | undefined;
  readonly consoleReporter: string | false;
  /** A wrapper runs other reporters beside ours. */
  readonly wrapped?: boolean;
  /** Attributes what is printed to the test that is running. */
  readonly capture?: boolean;
  startRun(setup: RunSetup): SelectingRun;
}

export class Session {
  readonly consoleReporter: string | false;
  readonly listing: boolean;
  /** A listing, or a selection of single tests. Both prune one tree, in one process. */
  readonly prunes: boolean;
  isOver = false;
  readonly #run: SelectingRun;
  readonly #config: Config;
  readonly #setup: SessionSetup;
  #usesWorkers = false;
  #stopAwaitingExit: (() => void) | undefined;

  constructor(config: Config, setup: SessionSetup) {
    const { mode = 'run', wholeFiles = false } = setup.task ?? {};
    this.#config = config;
    this.#setup = setup;
    this.listing = mode === 'list';
    this.prunes = mode !== 'run' && !wholeFiles;
    this.consoleReporter = !this.listing && setup.consoleReporter;
    if (mode !== 'run' && config.watch) refuseToSelect('mocha', 'Mocha is in watch mode');

    this.#run = setup.startRun({
      framework: 'mocha',
      root: ROOT,
      options: setup.options,
      ownOptions: OWN_OPTIONS,
      timesFiles: true,
      testsShareProcess: this.prunes || !config.parallel || (config.jobs ?? 2) < 2,
      watching: Boolean(config.watch),
      embedded: !config.spec,
      soleReporter: !this.consoleReporter && !setup.wrapped,
    });
    const problem = versionProblem();
    if (problem) {
      this.giveUp(problem);
      throw new UsageError(`testwire: ${problem}`);
    }
    checkInternals();
  }

  /** Those of Mocha's files that this process has to load. */
  filesToLoad(files: string[]): string[] {
    const { task } = this.#setup;
    const config = this.#config;
    if (task?.mode !== 'select') return files;
    this.#run.expectFiles(files.map(placeOfFile));
    // With --delay, tests come too late to tell whose they are. A part sees every file before it
    // decides that --grep leaves nothing, and that --fail-zero applies.
    if (config.delay || (task.wholeFiles && config.failZero && config.grep)) return files;
    const needed = neededFiles(this.#run, files, (config.file ?? []) as string[]);
    if (needed.length < files.length) config.failZero = false;
    return needed;
  }

  follow(runner: Mocha.Runner): void {
    const run = this.#run;
    const { capture = false, task } = this.#setup;
    if (isParallel(runner)) {
      if (this.prunes) refuseToSelect('mocha', 'the reporter starts too late to undo --parallel');
      this.#usesWorkers = true;
      followWorkers(run, runner, { capture, outputLimit: run.outputLimit });
    } else {
      if (task?.wholeFiles)
        run.expectFiles(((this.#config.files ?? []) as string[]).map(placeOfFile));
      for (const [file, milliseconds] of loadTimesOf(runner.suite)) {
        run.beginFile({ file }, 0);
        run.timeFile({ file }, milliseconds);
      }
      const overridesOnly = task?.ignoresFocus;
      new Translator(run, runner, { capture, overridesOnly, delayed: this.#config.delay });
    }
    // A program may exit as soon as the tests are over, and a wrapper may never call `done`.
    runner.prependOnceListener('end', () => this.#finishAtExit(runner));
  }

  /** A process that ends during global teardown has not finished its run. */
  async tearDown(runner: Mocha.Runner, call: () => unknown): Promise<unknown> {
    this.#stopAwaitingExit?.();
    const result = await call();
    this.#finishAtExit(runner);
    return result;
  }

  finish(failures: number): void {
    if (this.isOver) return;
    this.isOver = true;
    this.#stopAwaitingExit?.();
    const run = this.#run;
    // In one process all tests are declared before the first runs, so a bail hides none.
    const stoppedEarly = this.#usesWorkers && Boolean(this.#config.bail) && failures > 0;
    run.end({ failure: runFailure(failures, this.#config), stoppedEarly });
    // A program that calls Mocha may exit as it likes, and so may watch mode.
    if (!this.#config.spec || this.#config.watch) {
      run.close();
      return;
    }
    // From now on, Mocha lets an uncaught error kill the process, and no exit listener is called.
    process.once('uncaughtExceptionMonitor', (error) => {
      run.fail(error, {}, 'After the last test');
      run.close();
    });
  }

  /** It has added to the count of failures, which a failed test would hide. */
  failedByConsoleReporter(): void {
    this.#run.fail(`The reporter ${String(this.consoleReporter)} failed the run`);
  }

  /** Mocha will not go on after this failure. */
  giveUp(error: unknown, scope?: Place, heading?: string): void {
    this.isOver = true;
    this.#run.fail(error, scope, heading);
    this.#run.end({ stoppedEarly: true });
  }

  /** For a session that began while the process was exiting, and so hears of no exit. */
  close(): void {
    this.#run.close();
  }

  #finishAtExit(runner: Mocha.Runner): void {
    this.#stopAwaitingExit = beforeExiting(() => this.finish(runner.failures));
  }
}
