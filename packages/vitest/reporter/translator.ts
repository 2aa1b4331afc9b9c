/** Turns the events of Vitest's modules, suites and tests into calls on a run. */
import type { UserConsoleLog } from 'vitest';
import type { Reporter, TestCase, TestModule, TestSuite, Vitest } from 'vitest/node';
import type { Place, Run, Test } from '../../../shared/index.js';
import { writeStderr } from '../../../shared/toolkit.js';
import { attachmentsOf } from './attachments.js';
import { attemptsOf } from './attempts.js';
import { readable } from './errors.js';
import { ReplayedLanes, workerOf } from './lanes.js';
import { filePlace, isTypecheck, placeOf } from './places.js';

interface Session {
  readonly run: Run;
  /** No other reporter prints console output, so what belongs to no test is printed here. */
  readonly echoes: boolean;
  readonly replayedLanes: ReplayedLanes | undefined;
}

interface OpenModule {
  readonly module: TestModule;
  readonly place: Place;
}

interface OpenTest {
  readonly test: Test;
  readonly concurrent: boolean;
}

export class Translator implements Reporter {
  #session: Session | undefined;
  // Both by Vitest's ids, and only until they end.
  readonly #modules = new Map<string, OpenModule>();
  readonly #tests = new Map<string, OpenTest>();

  onTestModuleCollected(module: TestModule): void {
    if (!this.#session) return;
    const { run, replayedLanes } = this.#session;
    const place = filePlace(module.project, module.moduleId, isTypecheck(module));
    // A browser page that reloads collects its file again.
    if (this.#modules.has(module.id)) run.restartFile(place);
    this.#modules.set(module.id, { module, place });

    // Vitest 3 never ends a file that did not load, which would keep its lane taken.
    if (module.children.size > 0) {
      run.beginFile(place, replayedLanes ? replayedLanes.take(module) : workerOf(module));
    }
    for (const testCase of module.children.allTests()) {
      const test = run.declare(placeOf(testCase, place), (testCase as Partial<TestCase>).tags);
      this.#tests.set(testCase.id, { test, concurrent: testCase.options.concurrent ?? false });
    }
  }

  onTestCaseReady(testCase: TestCase): void {
    // Events come in batches, so most tests have ended by now. Those that will not run have no time.
    if (testCase.result().state !== 'pending') return;
    const time = testCase.diagnostic()?.startTime;
    if (time !== undefined) this.#tests.get(testCase.id)?.test.start({ time });
  }

  onUserConsoleLog({ taskId = '', type, content }: UserConsoleLog): void {
    const open = this.#tests.get(taskId);
    // Of tests that run at once, Vitest names the last to start, whichever wrote.
    if (open && !open.concurrent) open.test.log(type, content);
    else if (this.#session?.echoes) writeStderr(content);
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
    const run = this.#session?.run;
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
      run.endFile(place, module.state() === 'pending' ? 'its worker stopped early' : undefined);
    });
  }

  protected begin(run: Run, vitest: Vitest, { echoes }: { echoes: boolean }): void {
    const replayedLanes = vitest.config.mergeReports ? new ReplayedLanes() : undefined;
    this.#session = { run, echoes, replayedLanes };
    this.#modules.clear();
    this.#tests.clear();
  }

  /** Ends the modules that had no event for it: their worker died, or under Vitest 3 did not load. */
  protected endModules(): void {
    for (const { module } of this.#modules.values()) this.onTestModuleEnd(module);
  }

  protected openModule(id: string): OpenModule | undefined {
    return this.#modules.get(id);
  }

  protected openTest(testCase: TestCase): Test | undefined {
    return this.#tests.get(testCase.id)?.test;
  }

  #reportErrors(scope: TestSuite | TestModule, file: Place): void {
    const errors = scope.errors();
    const [first] = errors;
    if (!first) return;
    const place = placeOf(scope, file);
    for (const error of errors) this.#session?.run.fail(readable(error, scope.project), place);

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
