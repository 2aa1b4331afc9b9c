/** The reporter under the command. It reports to the run that the driver has started. */
import type { Test } from '@jest/test-result';
import type { Config } from '@jest/types';
import { refuseToSelect } from '../../../shared/driver/index.js';
import { warnOnce } from '../../../shared/toolkit.js';
import { beforeRunningFiles } from '../internals/hooks.js';
import { isJestRunner, loadForProject } from '../internals/installation.js';
import type { NotedFileResult } from '../protocol.js';
import { DeclaredTranslator } from '../reporter/declared-translator.js';
import { watchOtherReporters } from '../reporter/run-failure.js';
import { modeInWorkers } from '../reporter/test-runner.js';
import { currentSession } from './session.js';

/** Of the last round of watch mode, whose reporter must hear no more. */
const undoings: (() => void)[] = [];

export default class CommandReporter extends DeclaredTranslator {
  readonly #config: Config.GlobalConfig;

  constructor(config: Config.GlobalConfig) {
    const session = currentSession();
    super(session.nextRound(), config, session.jest, session.task);
    this.#config = config;
  }

  async onRunStart(): Promise<void> {
    const { jest, projects, refusesOtherRunners, run } = currentSession();
    await watchOtherReporters(run, this.#config);
    for (const undo of undoings.splice(0)) undo();
    for (const [file, project] of new Map(projects.map((x) => [x.runner, x]))) {
      // If the runner is needed, Jest meets the same error and reports it.
      const RunnerClass = await loadForProject(jest, project, file).catch(() => undefined);
      const undo = beforeRunningFiles(RunnerClass, (runner, tests) => {
        if (refusesOtherRunners && !isJestRunner(jest, runner)) {
          refuseToSelect('jest', `files are run by ${file}, not by Jest's own runner`);
        }
        this.listenTo(runner);
        return tests;
      });
      undoings.unshift(undo);
    }
  }

  override onTestFileResult(test: Test, result: NotedFileResult): void {
    const ranWhole = !result.testwire && result.testResults.length > 0;
    if (ranWhole && modeInWorkers(currentSession().task) !== 'run') {
      warnOnce(`${test.context.config.runner} cannot leave out tests, so it runs whole files`);
    }
    super.onTestFileResult(test, result);
  }
}
