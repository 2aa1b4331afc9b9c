/** Translates the events of a runner whose tests run in this process. */
import type Mocha from 'mocha';
import type { Attempt, Outcome, Run } from '../../../shared/index.js';
import { startClock } from '../../../shared/portable.js';
import { beforeExiting } from '../../../shared/toolkit.js';
import { originalOf } from '../internals.js';
import { captureOutput } from './capture.js';
import { outcomeOf } from './errors.js';
import { FileTimer } from './file-timer.js';
import { lineOf, scopeOf } from './places.js';
import { TestTree, type Declaring, type Test } from './test-tree.js';

export type Reporting = Declaring &
  Pick<Run, 'fail' | 'endSuite' | 'timeFile' | 'endFile' | 'batch'>;

export interface TranslatorOptions {
  /** Attributes what is printed to the test that is running. */
  readonly capture: boolean;
  readonly overridesOnly?: boolean;
  /** With `--delay`, the tests are not all declared until the root suite is told to run. */
  readonly delayed?: boolean;
}

/** An error outside any test or hook comes with a stand-in that has no type. */
type Failed = Mocha.Test | (Mocha.Runnable & { type?: 'hook' });

interface Current {
  readonly test: Test;
  readonly time: number;
  result: Attempt | undefined;
  retried: boolean;
}

export class Translator {
  readonly #run: Reporting;
  readonly #tree: TestTree;
  readonly #files: FileTimer;
  readonly #now = startClock();
  /** Why the tests of a suite will not run. */
  readonly #blocked = new Map<Mocha.Suite | undefined, string>();
  /**
   * Held until its after-each hooks are over. Their output is then its own, and its result shares
   * one write with the start of the next test.
   */
  #current: Current | undefined;

  constructor(run: Reporting, runner: Mocha.Runner, options: TranslatorOptions) {
    this.#run = run;
    this.#tree = new TestTree(run, runner);
    this.#files = new FileTimer(run, runner.suite);

    const declare = (): void => this.#tree.declareAll(options);
    if (options.delayed) runner.suite.prependOnceListener('run', declare);
    else declare();

    // Before other reporters, which rewrite errors, and may themselves throw on odd ones.
    runner
      .prependOnceListener('start', () => this.#tree.prune())
      .prependListener('suite', (suite: Mocha.Suite) => this.#beginSuite(suite))
      .prependListener('hook', (hook: Mocha.Hook) => this.#beginHook(hook))
      .prependListener('test', (test: Mocha.Test) => this.#begin(test))
      .prependListener('pass', (test: Mocha.Test) => this.#result(test, 'passed'))
      .prependListener('pending', (test: Mocha.Test) => this.#result(test, 'skipped'))
      .prependListener('retry', (test: Mocha.Test, error: unknown) => this.#retry(test, error))
      .prependListener('fail', (failed: Failed, error: unknown) => this.#fail(failed, error))
      .prependListener('suite end', (suite: Mocha.Suite) => this.#endSuite(suite));

    const stopCapture = options.capture && captureOutput(runner, () => this.#current?.test);
    const stopAwaitingExit = beforeExiting(() => this.#release());
    runner.prependListener('end', () => {
      this.#release();
      if (stopCapture) stopCapture();
      stopAwaitingExit();
    });
  }

  #beginSuite(suite: Mocha.Suite): void {
    this.#release();
    if (suite.parent?.root) this.#files.enter(suite, this.#now());
  }

  #beginHook({ title, parent }: Mocha.Hook): void {
    if (title.startsWith('"after each"') || title.startsWith('"before each"')) return;
    this.#release();
    if (parent?.root) this.#files.pause(this.#now());
  }

  #begin(mochaTest: Mocha.Test): void {
    const test = this.#tree.get(mochaTest);
    // --fail-hook-affected-tests begins a test again, to fail it after its hook failed.
    if (this.#current?.test === test && this.#current.result?.outcome === 'not-run') {
      this.#current = undefined;
    }
    this.#run.batch(() => {
      this.#release();
      const time = this.#now();
      if (mochaTest.parent?.root) this.#files.enter(originalOf(mochaTest), time);
      this.#current = { test, time, result: undefined, retried: false };
      test.start(this.#current);
    });
  }

  #result(mochaTest: Mocha.Test, outcome: Outcome, errors?: unknown[]): void {
    const now = this.#now();
    const current = this.#current;
    const test = this.#tree.get(mochaTest);
    const line = errors && lineOf(originalOf(mochaTest));
    if (current?.test === test && !current.result) {
      current.result = { outcome, errors, line, start: current.time, duration: now - current.time };
      // A failure is worth a write of its own: it is safe on disk, and seen at once.
      if (errors) test.record(current.result);
      return;
    }
    // A skip that never began, or a second result, which may arrive during another test.
    this.#run.batch(() => {
      this.#release();
      test.finish({ outcome, errors, line, start: now, duration: 0 });
    });
  }

  #retry(mochaTest: Mocha.Test, error: unknown): void {
    this.#result(mochaTest, outcomeOf(error), [error]);
    if (this.#current) this.#current.retried = true;
  }

  #fail(failed: Failed, error: unknown): void {
    if (failed.type === 'test') {
      this.#result(failed, outcomeOf(error), [error]);
      return;
    }
    const { type, title, parent } = failed;
    this.#run.fail(error, { ...scopeOf(parent), line: type && lineOf(failed) }, title);
    if (type !== 'hook') return;
    const reason = `${title} failed`;
    if (!this.#blocked.has(parent)) this.#blocked.set(parent, reason);
    if (this.#current && title.startsWith('"before each"')) {
      const { time: start } = this.#current;
      this.#current.result ??= { outcome: 'not-run', reason, start, duration: this.#now() - start };
    }
  }

  #endSuite(suite: Mocha.Suite): void {
    this.#run.batch(() => {
      this.#release();
      if (suite.root) this.#files.pause(this.#now());
      const cause = this.#blocked.get(suite);
      if (cause === undefined) return;
      this.#tree.abandon(suite, cause);
      this.#run.endSuite(scopeOf(suite));
    });
  }

  #release(): void {
    if (!this.#current?.result) return;
    const { test, result, retried } = this.#current;
    this.#current = undefined;
    if (retried) return;
    if (result.errors) test.finish();
    else test.finish(result);
  }
}
