/**
 * How long a worker spends on a test's file. A result's own duration leaves out loading, `beforeAll`,
 * `afterAll` and worker fixtures, so this counts from the end of the test before it.
 */
import type { TestCase, TestResult } from '@playwright/test/reporter';

interface LastTest {
  readonly workerIndex: number;
  readonly project: unknown;
  readonly ended: number;
}

export class FileClock {
  /** A new worker first does what this process has done so far, which is no file's time. */
  readonly #workerStartup = performance.now();
  /** By `parallelIndex`. */
  readonly #lastTests: (LastTest | undefined)[] = [];
  readonly #starts = new Map<TestResult, number>();
  readonly #projectEnds = new Map<unknown, number>();
  #runStart = 0;

  beginRun(): void {
    this.#runStart = performance.now();
  }

  beginTest(testCase: TestCase, result: TestResult): void {
    const now = performance.now();
    const last = this.#lastTests[result.parallelIndex];
    const start =
      last?.workerIndex === result.workerIndex
        ? last.ended
        : this.#launchOfWorker(testCase, last) + this.#workerStartup;
    this.#starts.set(result, Math.min(start, now));
  }

  /** Returns the milliseconds that went to this result. */
  endTest(testCase: TestCase, result: TestResult): number {
    const ended = performance.now();
    const start = this.#starts.get(result) ?? ended;
    this.#starts.delete(result);
    if (result.parallelIndex < 0) return 0;
    const project = testCase.parent.project();
    this.#lastTests[result.parallelIndex] = { workerIndex: result.workerIndex, project, ended };
    this.#projectEnds.set(project, ended);
    return ended - start;
  }

  /** A worker for another project may have had to wait for all projects before it. */
  #launchOfWorker(testCase: TestCase, last: LastTest | undefined): number {
    const project = testCase.parent.project();
    if (last && last.project === project) return last.ended;
    const others = [...this.#projectEnds].filter(([other]) => other !== project);
    return Math.max(this.#runStart, ...others.map(([, ended]) => ended));
  }
}

/** For a result that is replayed. Its steps hold the hooks, but nothing holds the loading. */
export function timeWithHooks({ duration, steps }: TestResult): number {
  const [first, last] = [steps[0], steps.at(-1)];
  if (!first || !last) return duration;
  return Math.max(duration, last.startTime.getTime() + last.duration - first.startTime.getTime());
}
