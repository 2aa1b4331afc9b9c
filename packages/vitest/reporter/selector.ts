/** Lists and selects, alike for the reporter in a config and for that of the command. */
import type {
  SerializedError,
  TestModule,
  TestProject,
  TestRunResult,
  TestSpecification,
  Vitest,
} from 'vitest/node';
import type { Task } from '../../../shared/driver/index.js';
import { answerWorkers, checkWorkerChannel, interceptRuns, showAsSkipped } from '../internals.js';
import type { CollectedFile, Instructions } from '../protocol.js';
import { neededFiles, relaxCoverage, takeOverSharding } from './narrowing.js';
import { isTypecheck } from './places.js';
import { addSetupFile, serveSetupFile } from './setup-file.js';
import { Translator } from './translator.js';

const RUN_EVERYTHING: Instructions = { unwanted: [], ignoreObsoleteSnapshots: false };
const NOTHING_RAN: TestRunResult = { testModules: [], unhandledErrors: [] };

const NOT_SELECTED =
  'testwire could not select tests in this file, so all of them ran. A custom runner has to extend ' +
  "Vitest's own, and await super.onBeforeRunSuite().";

interface Preparation {
  /** Projects whose workers are to say who they are and which test they begin, even if no test has to be left out. */
  readonly identify?: TestProject[];
  /** Whether a selection of ids measures coverage. A part of `--split` always does. */
  readonly measureCoverage?: boolean;
}

export abstract class Selector extends Translator {
  #prunes = false;
  readonly #instructed = new Set<string>();

  /** Before Vitest 5, a browser gets a server of its own once the run has begun. */
  onBrowserInit(project: TestProject): void {
    serveSetupFile(project);
  }

  onTestModuleStart(module: TestModule): void {
    if (!checkWorkerChannel(module) || !this.#prunes || isTypecheck(module)) return;
    // A file with no tests may have failed before our setup file ran.
    if (this.#instructed.delete(module.id) || module.children.size === 0) return;
    this.currentRun?.fail(NOT_SELECTED, this.openModule(module.id)?.place);
  }

  /** Opens another run if a program has Vitest run files again, or watch mode does. */
  protected abstract ensureRun(): void;

  /** Call it once for each Vitest, before that runs any file. */
  protected async prepareFor(
    { mode, wholeFiles, scratchDir }: Task,
    vitest: Vitest,
    { identify = [], measureCoverage = false }: Preparation = {},
  ): Promise<void> {
    const prunes = (this.#prunes = mode === 'select' && !wholeFiles);
    const projects = prunes ? vitest.projects : mode === 'list' ? [] : identify;
    if (projects.length > 0 && answerWorkers(vitest, (file) => this.#instruct(file))) {
      addSetupFile(vitest, projects, { scratchDir, prunes });
    }
    // Whoever asks for the run's own entry asks for all of it, coverage included.
    if (mode === 'run' || (prunes && this.currentRun?.wantsVerdict({}))) return;

    const inShard = takeOverSharding(vitest);
    interceptRuns(vitest, async (all, runFiles) => {
      this.ensureRun();
      const run = this.currentRun;
      const files = run ? neededFiles(run, await inShard(all)) : [];
      if (mode === 'list') return this.#list(vitest, files);
      if (files.length > 0) return runFiles(files, { allTestsRun: wholeFiles });
      // Other reporters owe a file to whoever merges the parts, also for a part that is empty.
      vitest.config.passWithNoTests = true;
      if (wholeFiles) return runFiles([], { allTestsRun: false });
      this.onTestRunEnd([], [], 'passed');
      return NOTHING_RAN;
    });
    await relaxCoverage(vitest, { measure: wholeFiles || (prunes && measureCoverage) });
  }

  /** Vitest calls no reporter when it only collects. */
  async #list(vitest: Vitest, files: TestSpecification[]): Promise<TestRunResult> {
    const result = files.length > 0 ? await vitest.collectTests(files) : NOTHING_RAN;
    const modules = files.flatMap(({ testModule }) => testModule ?? []);
    for (const module of modules) this.onTestModuleCollected(module);
    this.onTestRunEnd(modules, result.unhandledErrors as SerializedError[], 'passed');

    const isEmpty = modules.every(({ children }) => children.allTests().next().done);
    if (isEmpty && files.some(({ project }) => !project.config.passWithNoTests)) {
      this.currentRun?.end({ failure: 'No test was found in any of the test files' });
    }
    return result;
  }

  #instruct({ id, worker }: CollectedFile): Instructions {
    const run = this.currentRun;
    const open = this.openModule(id);
    if (!run || !open) return RUN_EVERYTHING;
    if (worker !== undefined) run.beginFile(open.place, worker);
    if (!this.#prunes) return RUN_EVERYTHING;

    this.#instructed.add(id);
    const unwanted: string[] = [];
    for (const testCase of open.module.children.allTests()) {
      const test = this.openTest(testCase);
      if (!test || test.selected) continue;
      test.drop();
      showAsSkipped(testCase);
      unwanted.push(testCase.id);
    }
    return { unwanted, ignoreObsoleteSnapshots: !run.wantsVerdict(open.place) };
  }
}
