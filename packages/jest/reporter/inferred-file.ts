/**
 * A file whose tests are known only by what Jest tells a reporter. Live events name a test by its
 * titles alone and leave out skipped tests, so they make drafts, which stand if the run dies. The
 * file's result then declares every test anew, with its final id, unless the drafts have it already.
 */
import type { AssertionResult, TestCaseResult, TestResult } from '@jest/test-result';
import type { Circus } from '@jest/types';
import type { Place, Run, Test } from '../../../shared/index.js';
import { attemptOf } from './attempts.js';
import { findLine } from './places.js';
import { earlierAttempts, hasFailed, showsAllOf, titlesOf } from './sightings.js';
import type { Sighting, Titled } from './sightings.js';

/** When a worker keeps crashing, Jest gives up on a file with one of these after four runs. */
const GAVE_UP = /exceeding retry limit|Call retries were exceeded/;
const RUNS_BEFORE_GIVING_UP = 4;

function bySource({ location: a }: AssertionResult, { location: b }: AssertionResult): number {
  return a && b ? a.line - b.line || a.column - b.column : 0;
}

export class InferredFile {
  readonly place: Place;
  readonly #run: Run;
  readonly #shuffled: boolean;
  /** Those that share their titles are repeats, or one test in several runs of a crashed file. */
  readonly #sightings = new Map<string, Sighting[]>();
  /** In the order in which they were declared. */
  readonly #drafted: Sighting[] = [];

  constructor(run: Run, place: Place, shuffled: boolean) {
    this.#run = run;
    this.place = place;
    this.#shuffled = shuffled;
  }

  testStarted(info: Circus.TestCaseStartInfo): void {
    const namesakes = this.#namesakes(info);
    const previous = namesakes.at(-1);
    const sighting = previous && hasFailed(previous) ? previous : this.#add(info, namesakes);
    sighting.runningSince = info.startedAt ?? Date.now();
    // A pipe cannot take back a start, and only the first of these titles is sure to get its id.
    if (!previous) this.#draftOf(sighting).start({ time: sighting.runningSince });
  }

  testEnded(result: TestCaseResult): void {
    const namesakes = this.#namesakes(result);
    const running = namesakes.findLast(({ runningSince }) => runningSince !== undefined);
    const attempt = attemptOf(result, result.startedAt ?? running?.runningSince);
    if (running) running.runningSince = undefined;
    const fresh = running?.attempts.length === 0 ? running : undefined;

    const earlier = (result.invocations ?? 1) - 1;
    const due = earlier > 0 ? namesakes.filter(({ attempts }) => attempts.length === earlier) : [];
    const retried = due.find(hasFailed) ?? due[0];
    if (retried && fresh) namesakes.splice(namesakes.indexOf(fresh), 1);
    const sighting = retried ?? fresh ?? this.#add(result, namesakes);
    sighting.attempts.push(attempt);
    this.#draftOf(sighting).record(attempt);
  }

  end({ testResults, testExecError, perfStats, testFilePath }: TestResult): void {
    if (testResults.length > 0 && !this.#shuffled && this.#confirm(testResults)) return;
    this.#run.restartFile(this.place);
    if (testResults.length > 0) this.#report(testResults, testFilePath, perfStats.start);
    else this.#salvage(GAVE_UP.test(testExecError?.message ?? '') ? RUNS_BEFORE_GIVING_UP : 1);
  }

  /** The usual case, and a shortcut: the tests passed in turn, so their drafts become final. */
  #confirm(results: readonly AssertionResult[]): boolean {
    const drafted = this.#drafted;
    const live = results.filter(({ status }) => status !== 'pending');
    if (live.length !== drafted.length) return false;
    if (!live.every((result, index) => showsAllOf(drafted[index], result))) return false;

    let next = 0;
    const tests = results.map((result) =>
      result.status === 'pending' ? this.#declare(titlesOf(result)) : drafted[next++]?.draft,
    );
    // A skipped test may come before its namesake in the source, and so have a right to its id.
    const isSkipped = (index: number): boolean => results[index]?.status === 'pending';
    if (tests.some((test, index) => isSkipped(index) && /~\d+$/.test(test?.id ?? ''))) return false;
    for (const [index, result] of results.entries()) {
      tests[index]?.finish(...(isSkipped(index) ? [attemptOf(result)] : []));
    }
    return true;
  }

  #report(results: readonly AssertionResult[], path: string, fileStart: number): void {
    // From the end, since only the last run of a file counts.
    const seen = new Map(
      results
        .filter(({ status }) => status !== 'pending')
        .reverse()
        .map((result) => [result, this.#namesakes(result).pop()?.attempts]),
    );
    let previousStop = fileStart;
    for (const result of this.#shuffled ? results.toSorted(bySource) : results) {
      // A sighting has gaps if another project ran the file at the same time.
      const sighted = seen.get(result);
      const attempts = sighted?.length === result.invocations ? sighted : undefined;
      const earlier = earlierAttempts(result, attempts);
      const last = attemptOf(result, attempts?.[earlier.length]?.start ?? previousStop);
      previousStop = (last.start ?? previousStop) + (last.duration ?? 0);
      const line = last.line ?? (last.errors?.length ? findLine(path, result.title) : undefined);
      this.#declare(titlesOf(result), line).finish(...earlier, last);
    }
  }

  /** Jest has no results for a file that broke down, so those seen live are all there is. */
  #salvage(runs: number): void {
    for (const namesakes of this.#sightings.values()) {
      const ofLastRun = namesakes.slice(-Math.ceil(namesakes.length / runs));
      for (const { titles, attempts, runningSince } of ofLastRun) {
        const test = this.#declare(titles);
        for (const attempt of attempts) test.record(attempt);
        if (runningSince !== undefined) test.start({ time: runningSince });
      }
    }
  }

  #namesakes(test: Titled): Sighting[] {
    const key = titlesOf(test).join('\0');
    let namesakes = this.#sightings.get(key);
    if (!namesakes) this.#sightings.set(key, (namesakes = []));
    return namesakes;
  }

  #add(test: Titled, namesakes: Sighting[]): Sighting {
    const sighting = { titles: titlesOf(test), attempts: [] };
    namesakes.push(sighting);
    return sighting;
  }

  #draftOf(sighting: Sighting): Test {
    if (!sighting.draft) this.#drafted.push(sighting);
    return (sighting.draft ??= this.#declare(sighting.titles));
  }

  #declare(titles: readonly string[], line?: number): Test {
    return this.#run.declare({ project: this.place.project, file: this.place.file, titles, line });
  }
}
