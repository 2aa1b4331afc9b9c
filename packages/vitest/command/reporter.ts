/** The reporter of the `testwire` command. It has one run, and tells workers what to leave out. */
import type {
  SerializedError,
  TestModule,
  TestProject,
  TestRunEndReason,
  Vitest,
} from 'vitest/node';
import type { SelectingRun } from '../../../shared/driver/index.js';
import { overhearErrors, showAsSkipped } from '../internals.js';
import type { Answer, Question } from '../protocol.js';
import { isTypecheck } from '../reporter/places.js';
import { Translator } from '../reporter/translator.js';
import { reportUnhandled, RunFailure } from '../reporter/run-failure.js';
import { serveSetupFile } from './worker-setup.js';

const RUN_EVERYTHING: Answer = { unwanted: [], ignoreObsoleteSnapshots: false };

const NOT_SELECTED =
  'testwire could not select tests in this file, so all of them ran. A custom runner has to extend ' +
  "Vitest's own, and await super.onBeforeRunSuite().";

export class CommandReporter extends Translator {
  readonly #selecting: boolean;
  readonly #answered = new Set<string>();
  #run: SelectingRun | undefined;
  #runFailure: RunFailure | undefined;

  constructor({ selecting }: { selecting: boolean }) {
    super();
    this.#selecting = selecting;
  }

  open(run: SelectingRun, vitest: Vitest, { echoes }: { echoes: boolean }): void {
    this.#run = run;
    this.#runFailure = new RunFailure(run, vitest);
    overhearErrors(vitest, () => this.#runFailure);
    this.begin(run, vitest, { echoes });
  }

  /** Vitest calls no reporter when it only collects. */
  list(modules: readonly TestModule[], errors: readonly unknown[]): void {
    for (const module of modules) this.onTestModuleCollected(module);
    this.endModules();
    if (this.#run) reportUnhandled(this.#run, errors as SerializedError[]);
  }

  answer({ moduleId, worker }: Question): Answer {
    const open = this.openModule(moduleId);
    if (!this.#run || !open) return RUN_EVERYTHING;
    if (worker !== undefined) this.#run.beginFile(open.place, worker);
    if (!this.#selecting) return RUN_EVERYTHING;

    this.#answered.add(moduleId);
    const unwanted: string[] = [];
    for (const testCase of open.module.children.allTests()) {
      const test = this.openTest(testCase);
      if (!test || test.selected) continue;
      test.drop();
      showAsSkipped(testCase);
      unwanted.push(testCase.id);
    }
    return { unwanted, ignoreObsoleteSnapshots: !this.#run.wantsVerdict(open.place) };
  }

  /** Before Vitest 5, a browser gets a server of its own once the run has begun. */
  onBrowserInit(project: TestProject): void {
    serveSetupFile(project);
  }

  onTestModuleStart(module: TestModule): void {
    if (!this.#selecting || this.#answered.delete(module.id) || isTypecheck(module)) return;
    // A file with no tests may have failed before our setup file ran.
    if (module.children.size > 0) this.#run?.fail(NOT_SELECTED, this.openModule(module.id)?.place);
  }

  onTestRunEnd(
    modules: readonly TestModule[],
    errors: readonly SerializedError[],
    reason: TestRunEndReason,
  ): void {
    this.endModules();
    this.#runFailure?.give(modules, errors, reason);
  }
}
