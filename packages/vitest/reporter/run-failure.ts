/** How a run ends: what Vitest tells reporters, and the causes that it only prints. */
import type { SerializedError, TestModule, TestRunEndReason, Vitest } from 'vitest/node';
import type { Run, SuiteCheck } from '../../../shared/index.js';
import { althoughNoTestFailed, COVERAGE_CHECK, verdictOf } from '../../../shared/toolkit.js';
import { foundFiles, judgingReporters, type ErrorListener } from '../internals.js';
import { readable } from './errors.js';

const MISSED_THRESHOLD = /^ERROR: (Coverage for|Uncovered) /;
const SLOW_IMPORTS = /^ERROR: \d+ import\(s\) exceeded the danger threshold/;

function originOf(run: Run, { type, VITEST_TEST_PATH, VITEST_TEST_NAME }: SerializedError): string {
  const parts = [typeof type === 'string' ? type : 'Unhandled Error'];
  if (typeof VITEST_TEST_PATH === 'string')
    parts.push(`while ${run.relativePath(VITEST_TEST_PATH)} was running`);
  if (typeof VITEST_TEST_NAME === 'string') parts.push(`in or after "${VITEST_TEST_NAME}"`);
  return parts.join(', ');
}

function reportUnhandled(run: Run, errors: readonly SerializedError[]): void {
  for (const error of errors) run.fail(readable(error), {}, originOf(run, error));
}

function whyNothingRan(vitest: Vitest): string {
  if (!foundFiles(vitest)) return 'No test files were found';
  return vitest.config.mergeReports
    ? 'Vitest failed the merge, as it does when the blobs were made in a folder with another path'
    : 'No test file could be run';
}

export class RunFailure implements ErrorListener {
  readonly #run: Run;
  readonly #vitest: Vitest;
  readonly #threshold: SuiteCheck | undefined;
  readonly #earlierExitCode = process.exitCode;
  /** `unexplained` is a run that failed before any file. Its cause, if any, is printed next. */
  #state: 'running' | 'passed' | 'failed' | 'unexplained' = 'running';

  constructor(run: Run, vitest: Vitest) {
    this.#run = run;
    this.#vitest = vitest;
    const { enabled, thresholds } = vitest.config.coverage;
    if (enabled && thresholds) this.#threshold = run.check(COVERAGE_CHECK);
  }

  get ended(): boolean {
    return this.#state !== 'running';
  }

  end(
    modules: readonly TestModule[],
    errors: readonly SerializedError[],
    reason: TestRunEndReason,
  ): void {
    const counted = this.#vitest.config.dangerouslyIgnoreUnhandledErrors ? [] : errors;
    reportUnhandled(this.#run, counted);
    const cause = counted.length > 0 ? 'Vitest stopped on an unhandled error' : undefined;

    // Vitest 3.0 goes by `process.exitCode`, which an earlier run of watch mode may have set.
    const allPassed = modules.length > 0 && modules.every((module) => module.ok());
    if (reason === 'passed' || (reason === 'failed' && allPassed)) {
      this.#state = counted.length > 0 ? 'failed' : 'passed';
      this.#run.end({ cause });
    } else if (reason === 'interrupted') {
      this.#state = 'failed';
      this.#run.end({ cause, failure: 'The run was cancelled', stoppedEarly: true });
    } else if (modules.length > 0) {
      this.#state = 'failed';
      for (const name of judgingReporters(this.#vitest)) this.#run.check(verdictOf(name));
      this.#run.end({
        cause,
        failure: 'Vitest failed the run',
        stoppedEarly: Boolean(this.#vitest.config.bail),
      });
    } else {
      this.#state = counted.length > 0 ? 'failed' : 'unexplained';
      this.#run.end({ failure: whyNothingRan(this.#vitest) });
    }
  }

  errorPrinted(error: unknown): void {
    if (this.#state === 'unexplained') this.#run.fail(error);
    else if (this.#state !== 'failed') this.#run.suspect(error);
  }

  messageLogged(message: string): void {
    if (MISSED_THRESHOLD.test(message)) (this.#threshold ?? this.#run).fail(message);
    else if (SLOW_IMPORTS.test(message)) this.#run.fail(message);
    else if (this.#state === 'passed') this.#run.suspect(message);
  }

  /** For a process that goes on, where the exit status would come too late or mean something else. */
  close(): void {
    if (this.ended && process.exitCode && !this.#earlierExitCode) {
      this.#run.end({ failure: althoughNoTestFailed('Vitest failed the run') });
    }
    this.#run.close();
  }
}
