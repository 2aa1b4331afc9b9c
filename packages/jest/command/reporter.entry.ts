/** The reporter under the command, where our test runner tells it more than Jest does. */
import type { AggregatedResult, Test } from '@jest/test-result';
import type {
  Declaration,
  CommandConfig,
  Note,
  NotedFileResult,
  NotedResult,
  NotedStart,
} from '../protocol.js';
import { Translator, type RunningFile } from '../reporter/translator.js';
import { DeclaredFile } from './declared-file.js';
import { currentSession } from './session.js';

const FIRST_WORKER = '1';

export default class CommandReporter extends Translator {
  readonly #declared = new WeakMap<RunningFile, DeclaredFile>();
  readonly #partial: boolean;

  constructor(config: CommandConfig) {
    const session = currentSession();
    super(session.run, config);
    session.answer = (declaration) => this.#declare(declaration);
    this.#partial = config.testwire.partial;
  }

  override onTestCaseStart(test: Test, info: NotedStart): void {
    const note = info.testwire;
    if (note) this.#fileOf(test, note)?.testStarted(note, info);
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
    if (declared) {
      declared.end(result);
    } else if (result.testResults.length === 0) {
      // The file did not load, so no worker has named itself. A new lane would not be a real one.
      this.run.beginFile(file.inferred.place, FIRST_WORKER);
    } else {
      // The file's runner is not jest-circus.
      super.reportTests(file, result);
    }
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
