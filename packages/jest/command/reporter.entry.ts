/** The reporter under the command, where our test runner tells it more than Jest does. */
import type { AggregatedResult, Test } from '@jest/test-result';
import type { Run } from '../../../shared/run/api.js';
import type {
  Declaration,
  DrivenConfig,
  Note,
  NotedFileResult,
  NotedResult,
  NotedStart,
} from '../protocol.js';
import { Translator, type RunningFile } from '../translator.js';
import { DeclaredFile } from './declared-file.js';
import { currentSession } from './session.js';

const FIRST_WORKER = '1';

export default class DrivenReporter extends Translator {
  protected readonly run: Run;
  readonly #declared = new WeakMap<RunningFile, DeclaredFile>();
  readonly #partial: boolean;

  constructor(config: DrivenConfig) {
    super(config);
    const session = currentSession();
    session.answer = (declaration) => this.#declare(declaration);
    this.run = session.run;
    this.#partial = config.testwire.partial;
  }

  override onTestCaseStart(test: Test, info: NotedStart): void {
    const note = info.testwire;
    if (note) this.#fileOf(test, note)?.testStarted(note, info.startedAt);
  }

  override onTestCaseResult(test: Test, result: NotedResult): void {
    const note = result.testwire;
    if (note) this.#fileOf(test, note)?.testEnded(note, result);
  }

  override onRunComplete(contexts: unknown, results: AggregatedResult): void {
    // A snapshot that does not match has failed its test. The rest are no concern of these runs.
    if (this.#partial) results.snapshot.failure = false;
    super.onRunComplete(contexts, results);
  }

  protected override reportTests(file: RunningFile, result: NotedFileResult): void {
    const declared = this.#declared.get(file);
    if (declared) declared.end(result);
    // It did not load, and no worker has claimed it.
    else if (result.testResults.length === 0) this.run.beginFile(file.inferred.place, FIRST_WORKER);
    // Its runner is not jest-circus.
    else super.reportTests(file, result);
  }

  #declare({ path, projectId, worker, tests }: Declaration): boolean[] {
    const file = this.runningFile(path, projectId);
    // Jest has bailed.
    if (!file) return tests.map(() => false);
    const declared = this.#declared.get(file) ?? new DeclaredFile(this.run, file.inferred.place);
    this.#declared.set(file, declared);
    let selected: boolean[] = [];
    this.run.batch(() => (selected = declared.declare(tests, worker)));
    return selected;
  }

  #fileOf({ path }: Test, { projectId }: Note): DeclaredFile | undefined {
    const file = this.runningFile(path, projectId);
    return file && this.#declared.get(file);
  }
}
