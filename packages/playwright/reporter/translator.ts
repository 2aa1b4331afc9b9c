/** Tells a run what Playwright says of its tests. */
import type { FullResult, Suite, TestCase, TestError, TestResult } from '@playwright/test/reporter';
import type { Attempt, Place, Run, Test, Worker } from '../../../shared/index.js';
import { althoughNoTestFailed, DID_NOT_FINISH } from '../../../shared/toolkit.js';
import { attachAll } from './attachments.js';
import { attemptOf, earlierSuccess, wasBlocked } from './attempts.js';
import { thrownBy } from './errors.js';
import { declareFile, type TestFile } from './places.js';
import { firstLine, flakyTestsIn, isBailNotice } from './run-failure.js';

const INTERRUPTED = 'Playwright was interrupted, by SIGINT or from its UI';

interface OpenFile {
  readonly place: Place;
  unsettled: number;
}

export class Translator {
  /** The tests that are not settled. */
  readonly tests = new Map<TestCase, Test>();
  readonly #run: Run;
  readonly #files = new Map<TestCase, OpenFile>();
  /** Those between two attempts, as far as we can tell. */
  readonly #waiting = new Set<TestCase>();
  /** The id of the latest failure in each file. */
  readonly #blockers = new Map<string, string>();
  #whyStopped: string | undefined;

  constructor(run: Run) {
    this.#run = run;
  }

  declare(files: readonly TestFile[]): void {
    for (const file of files) {
      declareFile(this.#run, file, this.tests);
      const open = { place: file.place, unsettled: file.tests.length };
      for (const testCase of file.tests) this.#files.set(testCase, open);
    }
  }

  /** Lets go of the declared tests that are not among these. */
  keepOnly(kept: readonly TestCase[], dismiss = (test: Test): void => test.drop()): void {
    const keep = new Set(kept);
    for (const [testCase, test] of this.tests) {
      if (keep.has(testCase)) continue;
      dismiss(test);
      this.#release(testCase);
    }
  }

  begin(testCase: TestCase, result: TestResult, worker: Worker = result.parallelIndex): void {
    // Playwright also announces the results that it makes up for tests that reach no worker.
    if (result.parallelIndex < 0) return;
    this.#waiting.delete(testCase);
    this.tests.get(testCase)?.start({ time: result.startTime.getTime(), worker });
  }

  /** Adds to the time of the test's file. Call it before `record`. */
  time(testCase: TestCase, milliseconds: number): void {
    const file = this.#files.get(testCase);
    if (file) this.#run.timeFile(file.place, milliseconds);
  }

  /** `final` if no attempt follows. */
  record(testCase: TestCase, result: TestResult, final: boolean): void {
    const test = this.tests.get(testCase);
    if (!test) return;
    const attempt = this.#attempt(test, testCase, result);
    if (final) {
      this.settle(testCase, attempt);
      return;
    }
    if (attempt) test.record(attempt);
    this.#waiting.add(testCase);
  }

  settle(testCase: TestCase, last?: Attempt): void {
    const test = this.tests.get(testCase);
    if (!test) return;
    this.#waiting.delete(testCase);
    const success = earlierSuccess(testCase);
    attachAll(test, testCase);
    test.finish(...[last, success && attemptOf(testCase, success)].filter((x) => x !== undefined));
    const file = this.#release(testCase);
    if (file?.unsettled === 0) this.#run.endFile(file.place);
  }

  error(error: TestError): void {
    // Playwright's own announcements have no stack.
    if (!error.stack) this.#whyStopped ??= firstLine(error);
    if (!isBailNotice(error)) this.#run.fail(thrownBy(error));
  }

  /** After a global timeout, results still arrive. By then their tests are reported. */
  end({ status }: FullResult, suite: Suite | undefined): void {
    this.#run.batch(() => {
      for (const testCase of this.#waiting) this.settle(testCase);
      for (const [testCase, test] of this.tests) {
        if (testCase.results.length > 0) attachAll(test, testCase);
      }
      if (status === 'interrupted') this.#run.fail(`${DID_NOT_FINISH}: ${INTERRUPTED}`);
    });
    this.tests.clear();
    this.#files.clear();
    const whyFailed = flakyTestsIn(suite) ?? althoughNoTestFailed('Playwright failed the run');
    this.#run.end({
      failure: status === 'passed' ? undefined : whyFailed,
      // One file that does not load keeps every test from running.
      stoppedEarly: status !== 'passed' && !suite?.allTests().length,
      cause: status === 'interrupted' ? INTERRUPTED : this.#whyStopped,
    });
  }

  #release(testCase: TestCase): OpenFile | undefined {
    const file = this.#files.get(testCase);
    this.tests.delete(testCase);
    this.#files.delete(testCase);
    if (file) file.unsettled--;
    return file;
  }

  #attempt(test: Test, testCase: TestCase, result: TestResult): Attempt | undefined {
    const { file } = testCase.location;
    const attempt = attemptOf(testCase, result);
    if (!wasBlocked(testCase, result)) {
      if (result.status !== testCase.expectedStatus) this.#blockers.set(file, test.id);
      return attempt;
    }
    // A retry that was blocked does not undo what an earlier attempt showed.
    const earlier = testCase.results.slice(0, result.retry);
    if (earlier.some((other) => !wasBlocked(testCase, other))) return undefined;
    const blocker = this.#blockers.get(file);
    const reason = blocker ? `blocked by the failure of "${blocker}"` : 'its worker had to stop';
    return { ...attempt, reason };
  }
}
