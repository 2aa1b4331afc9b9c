/** The reporter of the `testwire` command. It has one run, and tells workers what to leave out. */
import type { SerializedError, TestModule, TestRunEndReason, Vitest } from 'vitest/node';
import type { Run } from '../../shared/run/api.js';
import { overhearErrors, showAsSkipped } from './internals.js';
import type { Answer, Question } from './protocol.js';
import { Translator } from './translator.js';
import { reportUnhandled, Verdict } from './verdict.js';

const RUN_EVERYTHING: Answer = { unwanted: [], ignoreObsoleteSnapshots: false };

export class DrivenReporter extends Translator {
  readonly #selecting: boolean;
  #run: Run | undefined;
  #verdict: Verdict | undefined;

  constructor({ selecting }: { selecting: boolean }) {
    super();
    this.#selecting = selecting;
  }

  open(run: Run, vitest: Vitest, { echoes }: { echoes: boolean }): void {
    this.#run = run;
    this.#verdict = new Verdict(run, vitest);
    overhearErrors(vitest, () => this.#verdict);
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

  onTestRunEnd(
    modules: readonly TestModule[],
    errors: readonly SerializedError[],
    reason: TestRunEndReason,
  ): void {
    this.endModules();
    this.#verdict?.give(modules, errors, reason);
  }
}
