/** How long each file and test took in earlier runs, for `--split`. */
import type { Account } from '../../../shared/model/account.js';
import type { EarlierAttempt, TestResult } from '../../../shared/model/events.js';
import { UsageError } from '../../../shared/model/usage-error.js';
import { warn } from '../../../shared/process/files.js';
import { sum, titlesKey, type TestTimes } from '../../../shared/run/split/pieces.js';
import { unitOf, type Timings } from '../../../shared/run/split/split.js';
import { checkInputs, nameOf, readFile } from './files.js';

/** The milliseconds of one unit in one project. */
interface Time {
  readonly unit: string;
  /** With loading and hooks, where the report has that. */
  whole?: number;
  /** How many parts or shards `whole` is the sum of. */
  shares: number;
  tests: number;
  /** With all attempts, by `titlesKey`. Undefined if the framework's files are never divided. */
  byTest?: Map<string, number>;
}

function lengthOf({ start, stop }: EarlierAttempt): number {
  return start === undefined || stop === undefined ? 0 : Math.max(0, stop - start);
}

function addTimes(times: Map<string, Time>, result: TestResult): void {
  const { place, timings = [], entry, detail, attempts = [], start, stop } = result;
  const timeOf = (scope: NonNullable<typeof place>): Time | undefined => {
    const unit = unitOf(place?.prefix, scope);
    if (unit === undefined) return undefined;
    const key = `${scope.project ?? ''}\0${unit}`;
    if (!times.has(key)) times.set(key, { unit, shares: 0, tests: 0, byTest: new Map() });
    return times.get(key);
  };
  for (const scope of timings) {
    const time = timeOf(scope);
    if (!time) continue;
    time.whole = (time.whole ?? 0) + scope.duration;
    time.shares++;
  }
  if (!place || start === undefined || stop === undefined) return;
  const time = entry || detail === 'not-run' ? undefined : timeOf(place);
  if (!time) return;
  time.tests += lengthOf(result);
  const key = titlesKey(place.titles);
  time.byTest?.set(key, (time.byTest.get(key) ?? 0) + sum([...attempts, result].map(lengthOf)));
}

/** Only Playwright's tests are dealt out, and every run is sent the times that are kept. */
function dropNeedlessTests(times: Map<string, Time>, accounts: readonly Account[]): void {
  const runs = accounts.flatMap(({ runs }) => runs);
  if (runs.length === 0) return;
  const dividing = runs.filter(({ framework }) => framework === 'playwright');
  for (const time of times.values()) {
    const isOf = ({ prefix = '' }): boolean => time.unit.startsWith(`${prefix}\0`);
    if (!dividing.some(isOf)) time.byTest = undefined;
  }
}

async function timesIn(file: string): Promise<Map<string, Time>> {
  const times = new Map<string, Time>();
  const accounts: Account[] = [];
  try {
    checkInputs([file]);
    for await (const events of readFile(file)) {
      for (const event of events) {
        if (event.type === 'finished') addTimes(times, event.test);
        if (event.type === 'account') accounts.push(event.account);
      }
    }
    dropNeedlessTests(times, accounts);
    if (times.size === 0)
      warn(`${nameOf(file)} holds no times of files, so the split does without`);
  } catch (error) {
    if (!(error instanceof UsageError)) throw error;
    warn(`${error.message}. The split does without these timings.`);
  }
  return times;
}

/** Whole milliseconds add up alike in any order. */
function add<Key>(totals: Map<Key, number>, key: Key, milliseconds: number): void {
  totals.set(key, (totals.get(key) ?? 0) + Math.round(milliseconds));
}

/** `projects` has the times of each project from the oldest report to the newest. */
function testTimesOf(projects: readonly (readonly Time[])[]): TestTimes {
  const tests = new Map<string, number>();
  let setup = 0;
  for (const reports of projects) {
    // The reports may be of parts, which each have only some of the file's tests.
    const latest = new Map(reports.flatMap(({ byTest = [] }) => [...byTest]));
    for (const [key, time] of latest) add(tests, key, time);
    const { whole = 0, shares = 0, byTest } = reports.at(-1) ?? {};
    setup += Math.round(Math.max(0, whole - sum([...(byTest?.values() ?? [])])) / (shares || 1));
  }
  return { setup, tests: Object.fromEntries(tests) };
}

/** A later report's time replaces an earlier one's, and the projects of one file add up. */
export async function readTimings(reports: readonly string[]): Promise<Timings> {
  const byUnit = new Map<string, Map<string, Time[]>>();
  for (const report of reports) {
    for (const [key, time] of await timesIn(report)) {
      const projects = byUnit.get(time.unit) ?? new Map<string, Time[]>();
      byUnit.set(time.unit, projects.set(key, [...(projects.get(key) ?? []), time]));
    }
  }
  const [files, tests] = [new Map<string, number>(), new Map<string, TestTimes>()];
  for (const [unit, byProject] of byUnit) {
    const projects = [...byProject.values()];
    const latest = projects.flatMap((times) => times.slice(-1));
    for (const time of latest) add(files, unit, time.whole ?? time.tests);
    if (latest.some(({ byTest }) => byTest)) tests.set(unit, testTimesOf(projects));
  }
  return { files, tests };
}
