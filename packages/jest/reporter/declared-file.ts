/** A file whose tests the worker declared before they ran, so that results can be final at once. */
import type { AssertionResult } from '@jest/test-result';
import type { Place, Run, Test } from '../../../shared/index.js';
import type { DeclaredTest, Note, NotedFileResult, NotedResult, NotedStart } from '../protocol.js';
import { attemptOf } from './attempts.js';
import { whyFileStopped } from './errors.js';

interface Entry {
  readonly test: Test;
  readonly declared: DeclaredTest;
  startedAt?: number;
  /** How many errors the last attempt had, if there has been one. */
  errorCount?: number;
}

export class DeclaredFile {
  readonly #run: Run;
  readonly #place: Place;
  #entries: Entry[] = [];
  #worker: string | undefined;

  constructor(run: Run, place: Place) {
    this.#run = run;
    this.#place = place;
  }

  /** Returns which tests are to run. A file that Jest runs again after a crash keeps its tests. */
  declare(tests: readonly DeclaredTest[], worker: string): boolean[] {
    const known = this.#entries;
    this.#worker = worker;
    this.#run.beginFile(this.#place, worker);
    this.#entries = tests.map((declared, index) => {
      const entry = known[index];
      if (entry && JSON.stringify(entry.declared) === JSON.stringify(declared)) return entry;
      entry?.test.drop();
      const test = this.#run.declare({ ...this.#place, titles: declared.titles });
      // Should the run die, this tells the test from those that were never reached.
      if (declared.skipped) test.record({ outcome: 'skipped' });
      return { test, declared, errorCount: declared.skipped ? 0 : undefined };
    });
    for (const { test } of known.slice(tests.length)) test.drop();
    return this.#entries.map(({ test }) => test.selected);
  }

  testStarted({ index, corrections }: Note, live: NotedStart): void {
    const entry = this.#entries[index];
    if (!entry) return;
    entry.startedAt = corrections?.startedAt ?? live.startedAt ?? undefined;
    entry.test.start({ time: entry.startedAt, worker: this.#worker });
  }

  /** Nothing marks a failed attempt as the last, so failures wait for the file's result. */
  testEnded({ index, output, corrections }: Note, live: NotedResult): void {
    const entry = this.#entries[index];
    if (!entry) return;
    const { test, declared } = entry;
    if (output?.stdout) test.log('stdout', output.stdout);
    if (output?.stderr) test.log('stderr', output.stderr);
    const result = { ...live, ...corrections, failing: declared.failing };
    const attempt = attemptOf(result, result.startedAt ?? entry.startedAt);
    entry.errorCount = result.failureMessages.length;
    if (result.status === 'failed') test.record(attempt);
    else test.finish(attempt);
  }

  end(result: NotedFileResult): void {
    for (const [position, last] of result.testResults.entries()) {
      this.#settle(this.#entries[result.testwire?.order?.[position] ?? -1], last);
    }
    const cause = whyFileStopped(result);
    for (const { test } of this.#entries) test.abandon(cause);
  }

  #settle(entry: Entry | undefined, last: AssertionResult): void {
    if (entry?.errorCount === last.failureMessages.length) {
      entry.test.finish();
      return;
    }
    const titles = [...last.ancestorTitles, last.title];
    const test = entry?.test ?? this.#run.declare({ ...this.#place, titles });
    const failing = entry?.declared.failing ?? last.failing;
    test.finish(attemptOf({ ...last, failing }, entry?.startedAt));
  }
}
