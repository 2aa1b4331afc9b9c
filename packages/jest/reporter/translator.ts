/** Turns the events of Jest's reporter API into calls on a run. */
import type { AggregatedResult, Test, TestCaseResult, TestResult } from '@jest/test-result';
import type { Circus, Config } from '@jest/types';
import type { Run } from '../../../shared/index.js';
import { projectIdOf } from '../internals/installation.js';
import { fileErrorOf, whyFileStopped } from './errors.js';
import { InferredFile } from './inferred-file.js';
import { placeOf } from './places.js';
import { obsoleteSnapshotsIn, watchGlobalTeardown, whyFailed } from './run-failure.js';

// Taken at load, before a test can replace it.
const now = performance.now.bind(performance);

export interface RunningFile {
  /** Jest's own times leave out the making of the environment, which is much of a jsdom file's. */
  readonly since: number;
  readonly projectId: string;
  readonly inferred: InferredFile;
}

export class Translator {
  protected readonly run: Run;
  readonly #config: Config.GlobalConfig;
  /** By path. Several projects may run one file at once. */
  readonly #running = new Map<string, RunningFile[]>();
  #results: AggregatedResult | undefined;

  constructor(run: Run, config: Config.GlobalConfig) {
    this.run = run;
    this.#config = config;
  }

  onTestFileStart(test: Test): void {
    if (this.#results) return;
    const place = placeOf(this.#config.rootDir, test);
    const inferred = new InferredFile(this.run, place, this.#config.randomize ?? false);
    const file = { since: now(), projectId: projectIdOf(test.context.config), inferred };
    this.#running.set(test.path, [...(this.#running.get(test.path) ?? []), file]);
  }

  onTestCaseStart(test: Test, info: Circus.TestCaseStartInfo): void {
    this.#sourceOfEvent(test)?.testStarted(info);
  }

  onTestCaseResult(test: Test, result: TestCaseResult): void {
    this.#sourceOfEvent(test)?.testEnded(result);
  }

  onTestFileResult(test: Test, result: TestResult): void {
    if (this.#results) return;
    const projectId = projectIdOf(test.context.config);
    // A custom runner may give a result for a file that it did not announce.
    if (!this.runningFile(test.path, projectId)) this.onTestFileStart(test);
    const file = this.runningFile(test.path, projectId);
    if (!file) return;
    const others = this.#running.get(test.path)?.filter((other) => other !== file) ?? [];
    if (others.length > 0) this.#running.set(test.path, others);
    else this.#running.delete(test.path);

    const { place } = file.inferred;
    const error = fileErrorOf(result);
    this.run.batch(() => {
      this.reportTests(file, result);
      if (error !== undefined) this.run.fail(error, place);
      this.run.timeFile(place, now() - file.since);
      // Projects without names share their places.
      if (others.some(({ inferred }) => inferred.place.project === place.project)) return;
      this.run.endFile(place, whyFileStopped(result));
    });
  }

  /** After a bail, Jest may go on to send results and call this again. It counts none of them. */
  onRunComplete(_contexts: unknown, results: AggregatedResult): void {
    if (this.#results) return;
    this.#results = results;
    this.#running.clear();
    if (results.numTotalTestSuites === 0) this.run.suspect('No tests were found');
    if (results.runExecError) this.run.fail(results.runExecError);
    const { bail } = this.#config;
    this.run.end({
      failure: results.wasInterrupted ? 'The run was interrupted' : undefined,
      stoppedEarly: results.wasInterrupted || (bail > 0 && results.numFailedTests >= bail),
    });
  }

  /** Jest asks this when every reporter is done, and sets `success` straight afterwards. */
  getLastError(): void {
    const results = this.#results;
    if (!results) return;
    void Promise.resolve().then(() => {
      const obsolete = obsoleteSnapshotsIn(results, this.#config.rootDir);
      if (obsolete) this.run.fail(obsolete);
      if (!results.success) this.run.end({ failure: whyFailed(this.#config) });
      if (this.#config.watch || this.#config.watchAll) this.run.close();
      else if (this.#config.globalTeardown) watchGlobalTeardown(this.run);
    });
  }

  protected runningFile(path: string, projectId: string): RunningFile | undefined {
    return this.#running.get(path)?.find((file) => file.projectId === projectId);
  }

  protected reportTests({ inferred }: RunningFile, result: TestResult): void {
    this.run.beginFile(inferred.place);
    inferred.end(result);
  }

  /** A live event does not name its project, so it is of no use while two are running its file. */
  #sourceOfEvent({ path }: Test): InferredFile | undefined {
    const files = this.#running.get(path) ?? [];
    // Not sooner: Jest announces a worker's next file before the result of its last, whose lane
    // would still be taken.
    for (const { inferred } of files) this.run.beginFile(inferred.place);
    return files.length === 1 ? files[0]?.inferred : undefined;
  }
}
