/** How long each file took in earlier runs, for `--split`. */
import type { TestResult } from '../../../shared/model/events.js';
import { UsageError } from '../../../shared/model/usage-error.js';
import { warn } from '../../../shared/process/files.js';
import { unitOf } from '../../../shared/run/split/split.js';
import { checkInputs, nameOf, readFile } from './files.js';

/** The milliseconds of one unit in one project. */
interface Time {
  readonly unit: string;
  /** With loading and hooks, where the report has that. */
  whole?: number;
  tests: number;
}

function addTimes(times: Map<string, Time>, result: TestResult): void {
  const { place, timings = [], entry, detail, start, stop } = result;
  const timeOf = (scope: NonNullable<typeof place>): Time | undefined => {
    const unit = unitOf(place?.prefix, scope);
    if (unit === undefined) return undefined;
    const key = `${scope.project ?? ''}\0${unit}`;
    if (!times.has(key)) times.set(key, { unit, tests: 0 });
    return times.get(key);
  };
  for (const scope of timings) {
    const time = timeOf(scope);
    if (time) time.whole = (time.whole ?? 0) + scope.duration;
  }
  if (!place || start === undefined || stop === undefined) return;
  const time = entry || detail === 'not-run' ? undefined : timeOf(place);
  if (time) time.tests += Math.max(0, stop - start);
}

async function timesIn(file: string): Promise<Map<string, Time>> {
  const times = new Map<string, Time>();
  try {
    checkInputs([file]);
    for await (const events of readFile(file)) {
      for (const { type, test } of events) if (type === 'finished') addTimes(times, test);
    }
    if (times.size === 0)
      warn(`${nameOf(file)} holds no times of files, so the split does without`);
  } catch (error) {
    if (!(error instanceof UsageError)) throw error;
    warn(`${error.message}. The split does without these timings.`);
  }
  return times;
}

/** A later report's time replaces an earlier one's, and the projects of one file add up. */
export async function readTimings(files: readonly string[]): Promise<Map<string, number>> {
  const latest = new Map<string, Time>();
  for (const file of files) for (const [key, time] of await timesIn(file)) latest.set(key, time);
  const byUnit = new Map<string, number>();
  // Whole milliseconds add up alike in any order.
  for (const { unit, whole, tests } of latest.values()) {
    byUnit.set(unit, (byUnit.get(unit) ?? 0) + Math.round(whole ?? tests));
  }
  return byUnit;
}
