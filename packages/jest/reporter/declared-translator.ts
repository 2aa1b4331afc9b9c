/** The translator for a run with our test runner in it, which tells more than Jest does. */
import type { AggregatedResult } from '@jest/test-result';
import type { Config } from '@jest/types';
import type { Task } from '../../../shared/driver/index.js';
import type { Run } from '../../../shared/index.js';
import { writeAnswer } from '../answers.js';
import { reportLack, type Runner } from '../internals/hooks.js';
import { DECLARATION, type Installation } from '../protocol.js';
import type { Declaration, Note, NotedFileResult, NotedResult, NotedStart } from '../protocol.js';
import { DeclaredFile } from './declared-file.js';
import { modeInWorkers } from './test-runner.js';
import { Translator, type RunningFile } from './translator.js';

const FIRST_WORKER = '1';

export class DeclaredTranslator extends Translator {
  readonly #jest: Installation;
  readonly #task: Task;
  readonly #declared = new WeakMap<RunningFile, DeclaredFile>();
  readonly #runners = new WeakSet<Runner>();

  constructor(run: Run, config: Config.GlobalConfig, jest: Installation, task: Task) {
    super(run, config);
    this.#jest = jest;
    this.#task = task;
  }

  /** Live events come straight from the runner, so that they keep their order with our own. */
  listenTo(runner: Runner): void {
    if (this.#runners.has(runner)) return;
    this.#runners.add(runner);
    runner.on?.(DECLARATION, (declaration: Declaration) => this.#declare(declaration));
    runner.on?.('test-case-start', ([path, live]: [string, NotedStart]) => {
      if (live.testwire) this.#fileOf(path, live.testwire)?.testStarted(live.testwire, live);
    });
    runner.on?.('test-case-result', ([path, live]: [string, NotedResult]) => {
      if (live.testwire) this.#fileOf(path, live.testwire)?.testEnded(live.testwire, live);
    });
  }

  override onTestCaseStart(): void {
    // See `listenTo`.
  }

  override onTestCaseResult(): void {
    // See `listenTo`.
  }

  override onRunComplete(contexts: unknown, results: AggregatedResult): void {
    // A snapshot that does not match has failed its test. The rest are no concern of these runs.
    if (modeInWorkers(this.#task) !== 'run') results.snapshot.failure = false;
    super.onRunComplete(contexts, results);
  }

  protected override reportTests(file: RunningFile, result: NotedFileResult): void {
    const declared = this.#declared.get(file);
    const note = result.testwire;
    const lack = note?.lack ?? (note && !declared ? 'messages' : undefined);
    if (lack) reportLack(this.#jest, lack);
    if (declared) {
      declared.end(result);
    } else if (result.testResults.length === 0) {
      // The file did not load, so no worker has named itself. A new lane would not be a real one.
      this.run.beginFile(file.inferred.place, FIRST_WORKER);
    } else {
      // The file's runner does not use a test runner, as with a linter.
      super.reportTests(file, result);
    }
  }

  #declare({ path, projectId, worker, tests, answerFile }: Declaration): void {
    // There is no file if Jest has bailed.
    const file = this.runningFile(path, projectId);
    let selected = tests.map(() => false);
    if (file) {
      const declared = this.#declared.get(file) ?? new DeclaredFile(this.run, file.inferred.place);
      this.#declared.set(file, declared);
      this.run.batch(() => (selected = declared.declare(tests, worker)));
    }
    if (answerFile) writeAnswer(answerFile, selected);
  }

  #fileOf(path: string, { projectId }: Note): DeclaredFile | undefined {
    const file = this.runningFile(path, projectId);
    return file && this.#declared.get(file);
  }
}
