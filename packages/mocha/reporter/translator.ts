/** Translates the events of a runner whose tests run in this process. */
import type Mocha from 'mocha';
import type { Attempt, Outcome, Run } from '../../../shared/index.js';
import { startClock } from '../../../shared/portable.js';
import { captureOutput } from './capture.js';
import { isDelayed } from '../internals.js';
import { TestTree, type Declaring, type Test } from './test-tree.js';

export type Reporting = Declaring & Pick<Run, 'fail' | 'endSuite' | 'batch'>;

export interface TranslatorOptions {
  readonly selecting?: boolean;
  /** Attributes what is printed to the test that is running. */
  readonly capture?: boolean;
}

/** An error outside any test or hook comes with a stand-in that has no type. */
type Failed = Mocha.Test | (Mocha.Runnable & { type?: 'hook' });

interface Current {
  readonly test: Test;
  readonly start: number;
  result?: Attempt;
  retried?: boolean;
}

function outcomeOf(error: unknown): Outcome {
  const code: unknown = Object.getOwnPropertyDescriptor(Object(error), 'code')?.value;
  return code === 'ERR_MOCHA_TIMEOUT' ? 'timed-out' : 'failed';
}

export class Translator {
  readonly #run: Reporting;
  readonly #tree: TestTree;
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

    const declare = (): void => this.#tree.declareAll({ selecting: options.selecting ?? false });
    if (isDelayed(runner)) runner.suite.prependOnceListener('run', declare);
    else declare();

    const release = (): void => this.#release();
    const onHook = (hook: Mocha.Hook): void => {
      if (!hook.title.startsWith('"after each"') && !hook.title.startsWith('"before each"'))
        release();
    };
    // Before other reporters, which rewrite errors, and may themselves throw on odd ones.
    runner
      .prependOnceListener('start', () => this.#tree.prune())
      .prependListener('suite', release)
      .prependListener('hook', onHook)
      .prependListener('test', (test: Mocha.Test) => this.#begin(test))
      .prependListener('pass', (test: Mocha.Test) => this.#result(test, 'passed'))
      .prependListener('pending', (test: Mocha.Test) => this.#result(test, 'skipped'))
      .prependListener('retry', (test: Mocha.Test, error: unknown) => this.#retry(test, error))
      .prependListener('fail', (failed: Failed, error: unknown) => this.#fail(failed, error))
      .prependListener('suite end', (suite: Mocha.Suite) => this.#endSuite(suite));

    const stopCapture = options.capture
      ? captureOutput(runner, () => this.#current?.test)
      : undefined;
    process.prependOnceListener('exit', release);
    runner.prependListener('end', () => {
      release();
      stopCapture?.();
      process.off('exit', release);
    });
  }

  #begin(mochaTest: Mocha.Test): void {
    const test = this.#tree.get(mochaTest);
    // --fail-hook-affected-tests begins a test again, to fail it after its hook failed.
    if (this.#current?.test === test && this.#current.result?.outcome === 'not-run') {
      this.#current = undefined;
    }
    this.#run.batch(() => {
      this.#release();
      const start = this.#now();
      this.#current = { test, start };
      test.start({ time: start });
    });
  }

  #attempt(outcome: Outcome, errors?: unknown[]): Attempt {
    const start = this.#current?.start ?? this.#now();
    return { outcome, errors, start, duration: this.#now() - start };
  }

  #result(mochaTest: Mocha.Test, outcome: Outcome, errors?: unknown[]): void {
    const test = this.#tree.get(mochaTest);
    if (this.#current?.test === test && !this.#current.result) {
      this.#current.result = this.#attempt(outcome, errors);
      // A failure is worth a write of its own: it is safe on disk, and seen at once.
      if (errors) this.#record();
      return;
    }
    // A skip that never began, or a second result, which may arrive during another test.
    this.#run.batch(() => {
      if (this.#current?.result) this.#release();
      test.finish({ outcome, errors, start: this.#now(), duration: 0 });
    });
  }

  #retry(mochaTest: Mocha.Test, error: unknown): void {
    this.#result(mochaTest, outcomeOf(error), [error]);
    if (this.#current) this.#current.retried = true;
  }

  #record(): void {
    if (this.#current?.result) this.#current.test.record(this.#current.result);
  }

  #fail(failed: Failed, error: unknown): void {
    if (failed.type === 'test') {
      this.#result(failed, outcomeOf(error), [error]);
      return;
    }
    const { type, title, parent } = failed;
    this.#run.fail(error, this.#tree.scopeOf(parent), title);
    if (type !== 'hook') return;
    const reason = `${title} failed`;
    if (!this.#blocked.has(parent)) this.#blocked.set(parent, reason);
    if (this.#current && title.startsWith('"before each"')) {
      this.#current.result ??= { ...this.#attempt('not-run'), reason };
    }
  }

  #endSuite(suite: Mocha.Suite): void {
    this.#run.batch(() => {
      this.#release();
      const cause = this.#blocked.get(suite);
      if (cause === undefined) return;
      this.#tree.abandon(suite, cause);
      this.#run.endSuite(this.#tree.scopeOf(suite));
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
