/**
 * Lists and selects from inside the reporter, for `testwire run`. Jest has read its config by then,
 * but has yet to make its runner, which is where files are left out and our test runner is put in.
 */
import type { AggregatedResult, Test, TestContext } from '@jest/test-result';
import type { Config } from '@jest/types';
import { refuseToSelect, type SelectingRun, type Task } from '../../../shared/driver/index.js';
import type { Place } from '../../../shared/index.js';
import { relativeFile } from '../../../shared/toolkit.js';
import {
  beforeRunningFiles,
  emptySetting,
  overrideInWorkers,
  type Runner,
} from '../internals/hooks.js';
import { loadPackage } from '../internals/installation.js';
import type { Installation } from '../protocol.js';
import { DeclaredTranslator } from './declared-translator.js';
import { placeOf } from './places.js';
import { withOurTestRunner, workerSettings } from './test-runner.js';
import { Translator } from './translator.js';

export interface SelectionParts {
  readonly jest: Installation;
  readonly task: Task;
  readonly run: SelectingRun;
  readonly config: Config.GlobalConfig;
  readonly results: AggregatedResult;
}

export class Selection {
  readonly translator: Translator;
  readonly stop: () => void;
  readonly #parts: SelectionParts;
  /** The contexts of the files that have come through `#prepare`. */
  readonly #prepared = new WeakSet<TestContext>();

  constructor(parts: SelectionParts) {
    const { jest, task, run, config } = parts;
    this.#parts = parts;
    this.#refuseSideEffects();
    if (config.collectCoverage && !task.keepsChecks) emptySetting(jest, config.coverageThreshold);
    if (config.collectCoverage && (task.mode === 'list' || (task.isRerun && !task.keepsChecks))) {
      emptySetting(jest, config.coverageReporters);
      emptySetting(jest, config.collectCoverageFrom);
    }
    this.translator = task.wholeFiles
      ? new Translator(run, config)
      : new DeclaredTranslator(run, config, jest, task);
    const RunnerClass = loadPackage(jest, 'jest-runner').default;
    this.stop = beforeRunningFiles(RunnerClass, (runner, tests) => this.#prepare(runner, tests));
  }

  /** Jest waits for its reporters before it loads a file, so none can run unselected. */
  check({ context, path }: Test): void {
    if (this.#prepared.has(context)) return;
    const file = relativeFile(this.#parts.config.rootDir, path);
    refuseToSelect('jest', `${file} is run by ${context.config.runner}, not by Jest's own runner`);
  }

  #refuseSideEffects(): void {
    const { config, task } = this.#parts;
    if (config.watch || config.watchAll) {
      refuseToSelect('jest', 'Jest is in watch mode, which --watchAll=false turns off');
    }
    if (task.mode === 'list' && config.updateSnapshot === 'all') {
      refuseToSelect('jest', 'with --updateSnapshot, a listing would remove snapshot files');
    }
  }

  #prepare(runner: Runner, tests: Test[]): Test[] {
    const { run, config, results } = this.#parts;
    const place = (test: Test): Place => placeOf(config.rootDir, test);
    // With several runners, none is given every file.
    if (tests.length === results.numTotalTestSuites) run.expectFiles(tests.map(place));
    const wanted = tests.filter((test) => run.wantsFile(place(test)));
    const prepared =
      this.translator instanceof DeclaredTranslator
        ? this.#observed(runner, wanted, this.translator)
        : wanted;
    for (const { context } of prepared) this.#prepared.add(context);
    return prepared;
  }

  #observed(runner: Runner, tests: Test[], translator: DeclaredTranslator): Test[] {
    const { jest, task, run } = this.#parts;
    const contexts = [...new Set(tests.map(({ context }) => context))];
    const projects = contexts.map(({ config }) => config);
    overrideInWorkers(jest, runner, {
      ...(task.mode === 'list' && { collectCoverage: false, updateSnapshot: 'none' }),
      testwire: workerSettings(jest, task, run, projects),
    });
    translator.listenTo(runner);
    const ours = new Map(
      contexts.map((x) => [x, { ...x, config: withOurTestRunner(jest, task, x.config) }]),
    );
    return tests.map((test) => ({ ...test, context: ours.get(test.context) ?? test.context }));
  }
}
