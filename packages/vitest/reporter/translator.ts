/** Turns the events of Vitest's modules, suites and tests into calls on a run. */
import type { UserConsoleLog } from 'vitest';
import type {
  Reporter,
  SerializedError,
  TestCase,
  TestModule,
  TestRunEndReason,
  TestSpecification,
  TestSuite,
  Vitest,
} from 'vitest/node';
import type { SelectingRun } from '../../../shared/driver/index.js';
import type { Place, Test } from '../../../shared/index.js';
import { overhearErrors } from '../internals.js';
import { attachmentsOf } from './attachments.js';
import { attemptsOf } from './attempts.js';
import { echo, type Echo } from './echo.js';
import { readable } from './errors.js';
import { ReplayedLanes, wholeTimeOf, workerOf } from './lanes.js';
import { lineOf } from './lines.js';
import { modulePlace, placeOf, specificationPlace } from './places.js';
import { RunFailure } from './run-failure.js';

interface OpenRun {
  readonly run: SelectingRun;
  readonly vitest: Vitest;
  readonly failure: RunFailure;
  readonly echoes: Echo;
  readonly replayedLanes: ReplayedLanes | undefined;
}

interface OpenModule {
  readonly module: TestModule;
  readonly place: Place;
}

interface OpenTest {
  readonly test: Test;
  readonly testCase: TestCase;
}

export class Translator implements Reporter {
  #open: OpenRun | undefined;
  #overheard: Vitest | undefined;
  // Both by Vitest's ids, and only until they end.
  readonly #modules = new Map<string, OpenModule>();
  readonly #tests = new Map<string, OpenTest>();

  onTestRunStart(files: readonly TestSpecification[] = []): void {
    if (files.length > 0) this.#open?.run.expectFiles(files.map(specificationPlace));
  }

  onTestModuleCollected(module: TestModule): void {
    if (!this.#open) return;
    const { run, replayedLanes } = this.#open;
    const place = modulePlace(module);
    // A browser page that reloads collects its file again.
    if (this.#modules.has(module.id)) run.restartFile(place);
    this.#modules.set(module.id, { module, place });

    // Vitest 3 never ends a file that did not load, which would keep its lane taken.
    if (module.children.size > 0) {
      run.beginFile(place, replayedLanes ? replayedLanes.take(module) : workerOf(module));
    }
    for (const testCase of module.children.allTests()) {
      const test = run.declare(placeOf(testCase, place), (testCase as Partial<TestCase>).tags);
      this.#tests.set(testCase.id, { test, testCase });
    }
  }

  onTestCaseReady(testCase: TestCase): void {
    // Events come in batches, so most tests have ended by now. Those that will not run have no time.
    if (testCase.result().state !== 'pending') return;
    const time = testCase.diagnostic()?.startTime;
    if (time !== undefined) this.#tests.get(testCase.id)?.test.start({ time });
  }

  onUserConsoleLog(log: UserConsoleLog): void {
    if (!this.#open) return;
    const { vitest, echoes } = this.#open;
    const open = this.#tests.get(log.taskId ?? '');
    // Of tests that run at once, Vitest names the last to start, whichever wrote.
    const test = open?.testCase.options.concurrent ? undefined : open?.test;
    test?.log(log.type, log.content);
    if (echoes === 'nothing' || (echoes === 'unattached' && test)) return;
    echo(log, open?.testCase ?? this.#modules.get(log.taskId ?? '')?.module, vitest);
  }

  onTestCaseResult(testCase: TestCase): void {
    const test = this.#tests.get(testCase.id)?.test;
    const attempts = test && attemptsOf(testCase);
    if (!test || !attempts) return;
    this.#tests.delete(testCase.id);
    for (const attachment of attachmentsOf(testCase)) test.attach(attachment);
    test.finish(...attempts);
  }

  onTestSuiteResult(suite: TestSuite): void {
    const file = this.#modules.get(suite.module.id)?.place;
    if (file) this.#reportErrors(suite, file);
  }

  onTestModuleEnd(module: TestModule): void {
    const run = this.#open?.run;
    const place = this.#modules.get(module.id)?.place;
    if (!run || !place) return;
    this.#modules.delete(module.id);

    run.batch(() => {
      if (module.children.size === 0) run.beginFile(place, workerOf(module));
      // Some failures have no event, such as a `.only` that is not allowed.
      for (const testCase of module.children.allTests()) this.onTestCaseResult(testCase);
      for (const suite of module.children.allSuites()) this.#reportErrors(suite, place);
      this.#reportErrors(module, place);
      for (const testCase of module.children.allTests()) this.#letGo(testCase);
      run.timeFile(place, wholeTimeOf(module));
      run.endFile(place, module.state() === 'pending' ? 'its worker stopped early' : undefined);
    });
  }

  onTestRunEnd(
    modules: readonly TestModule[],
    errors: readonly SerializedError[],
    reason: TestRunEndReason,
  ): void {
    // These had no event for it: their worker died, or under Vitest 3 they did not load.
    for (const { module } of this.#modules.values()) this.onTestModuleEnd(module);
    this.#open?.failure.end(modules, errors, reason);
  }

  protected get currentRun(): SelectingRun | undefined {
    return this.#open?.run;
  }

  protected get isRunning(): boolean {
    return this.#open?.failure.ended === false;
  }

  protected beginRun(run: SelectingRun, vitest: Vitest, echoes: Echo): void {
    const replayedLanes = vitest.config.mergeReports ? new ReplayedLanes() : undefined;
    this.#open = { run, vitest, failure: new RunFailure(run, vitest), echoes, replayedLanes };
    this.#modules.clear();
    this.#tests.clear();
    if (this.#overheard !== vitest) overhearErrors(vitest, () => this.#open?.failure);
    this.#overheard = vitest;
  }

  protected closeRun(): void {
    this.#open?.failure.close();
    this.#open = undefined;
  }

  protected openModule(id: string): OpenModule | undefined {
    return this.#modules.get(id);
  }

  protected openTestCase(id: string): TestCase | undefined {
    return this.#tests.get(id)?.testCase;
  }

  protected openTest(testCase: TestCase): Test | undefined {
    return this.#tests.get(testCase.id)?.test;
  }

  #reportErrors(scope: TestSuite | TestModule, file: Place): void {
    const errors = scope.errors();
    const [first] = errors;
    if (!first) return;
    const [module, line] = scope.type === 'suite' ? [scope.module, lineOf(scope, errors)] : [scope];
    const place = { ...placeOf(scope, file), line };
    for (const error of errors) this.#open?.run.fail(readable(error, module), place);

    const name = scope.type === 'suite' ? `the suite "${scope.fullName}"` : 'its file';
    for (const testCase of scope.children.allTests('skipped')) {
      this.onTestCaseResult(testCase);
      const test = this.openTest(testCase);
      if (test?.selected) test.abandon(`${name} failed: ${first.message}`);
    }
  }

  #letGo(testCase: TestCase): void {
    const test = this.openTest(testCase);
    if (!test) return;
    for (const attachment of attachmentsOf(testCase)) test.attach(attachment);
    this.#tests.delete(testCase.id);
  }
}
