/** What a file can be cut into, where its tests may run in any order, and what each piece weighs. */

export interface ExpectedTest {
  readonly file: string;
  readonly titles: readonly string[];
  /** Tests of a file that have the same value here depend on each other, and stay together. */
  readonly group: unknown;
  readonly skipped: boolean;
}

/** What an earlier report says of a file, in milliseconds. */
export interface TestTimes {
  /** Loading and hooks, which every part spends that has a piece of the file. */
  readonly setup: number;
  /** By `titlesKey`, for all projects and repeats together. */
  readonly tests: Readonly<Record<string, number>>;
}

export interface Piece {
  /** Each by `titlesKey`. */
  readonly tests: readonly string[];
  readonly weight: number;
}

export interface FileInPieces {
  readonly unit: string;
  readonly setup: number;
  readonly pieces: readonly Piece[];
}

/** A file of this run. `weight` is that of the whole file, which may be a guess. */
export interface ExpectedFile {
  readonly unit: string;
  readonly weight: number;
  readonly times: TestTimes | undefined;
  readonly tests: readonly ExpectedTest[];
}

export function titlesKey(titles: readonly string[] = []): string {
  return JSON.stringify(titles);
}

export function sum(numbers: readonly number[]): number {
  return numbers.reduce((a, b) => a + b, 0);
}

/** The titles that go together. Two groups that have a title in common, as in two projects, are one. */
function linkedTitles(tests: readonly ExpectedTest[]): string[][] {
  const byTitles = new Map<string, string[]>();
  const firstOfGroup = new Map<unknown, string>();
  for (const { titles, group } of tests) {
    const key = titlesKey(titles);
    const first = firstOfGroup.get(group) ?? key;
    firstOfGroup.set(group, first);
    const own = byTitles.get(key) ?? [key];
    const joined = byTitles.get(first) ?? own;
    byTitles.set(key, own);
    if (joined === own) continue;
    for (const other of own) {
      joined.push(other);
      byTitles.set(other, joined);
    }
  }
  // Machines may generate a file's tests in different orders.
  const lists = [...new Set(byTitles.values())].map((keys) => keys.sort());
  return lists.sort(([a = ''], [b = '']) => (a < b ? -1 : 1));
}

/** How often each test of a file runs, in all projects and repeats. */
function runsByTitles(tests: readonly ExpectedTest[]): Map<string, number> {
  const runs = new Map<string, number>();
  for (const { titles, skipped } of tests) {
    const key = titlesKey(titles);
    if (!skipped) runs.set(key, (runs.get(key) ?? 0) + 1);
  }
  return runs;
}

/** What one run of a test takes: of those that have times, or else going by the files' weights. */
function averageRun(files: readonly ExpectedFile[]): number {
  const runs = files.flatMap(({ tests, times }) =>
    [...runsByTitles(tests)].map(([key, count]) => ({ count, time: times?.tests[key] })),
  );
  const timed = runs.filter(({ time }) => time !== undefined);
  const [times, counted] =
    timed.length > 0 ? [timed.map((x) => x.time ?? 0), timed] : [files.map((x) => x.weight), runs];
  return sum(times) / (sum(counted.map(({ count }) => count)) || 1);
}

export function inPieces(files: readonly ExpectedFile[]): FileInPieces[] {
  const average = averageRun(files);
  return files.map(({ unit, times, tests }) => {
    const runs = runsByTitles(tests);
    const weightOf = (key: string): number => {
      const count = runs.get(key) ?? 0;
      return count && Math.max(1, times?.tests[key] ?? count * average);
    };
    const pieces = linkedTitles(tests).map((keys) => ({
      tests: keys,
      weight: sum(keys.map(weightOf)),
    }));
    return { unit, setup: times?.setup ?? 0, pieces };
  });
}
