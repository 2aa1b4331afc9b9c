/** Tells what has become slower from a machine that was busier. */
import { isFailure, type ReportedPlace, type TestResult } from '../../../shared/model/events.js';
import { durationOf } from '../describe.js';

/** In milliseconds. */
export type Durations = readonly [before: number, after: number];

/** Shorter times say more of the clock than of the machine. */
const SHORTEST_SAMPLE_MS = 5;
/** With fewer, what has become slower would itself set the pace. */
const FEWEST_SAMPLES = 4;

interface Margin {
  readonly factor: number;
  readonly milliseconds: number;
}

const TEST_MARGINS: readonly Margin[] = [
  { factor: 2, milliseconds: 100 },
  { factor: 1.5, milliseconds: 400 },
];
/** Loading varies more than a test does. */
const FILE_MARGINS: readonly Margin[] = [{ factor: 1.5, milliseconds: 750 }];

/** How many times as long the typical one took. Undefined if there are too few to tell. */
export function paceOf(all: Iterable<Durations>): number | undefined {
  const ratios: number[] = [];
  for (const [before, after] of all) {
    if (before >= SHORTEST_SAMPLE_MS && after > 0) ratios.push(after / before);
  }
  if (ratios.length < FEWEST_SAMPLES) return undefined;
  return Float64Array.from(ratios).sort()[(ratios.length - 1) >> 1];
}

/** A test that waits takes as long on a faster machine, so it must also have lost time outright. */
export function isMuchSlower(
  [before, after]: Durations,
  pace: number,
  margins = TEST_MARGINS,
): boolean {
  const lost = after - before * Math.max(1, pace);
  return margins.some(
    ({ factor, milliseconds }) =>
      after >= before * pace * factor && lost >= milliseconds * Math.max(1, pace),
  );
}

interface FileTime {
  readonly place: ReportedPlace;
  whole: number;
  inTests: number;
  /** Attempts and failures take time that no result accounts for. */
  isTroubled: boolean;
}

export interface SlowerFile {
  readonly place: ReportedPlace;
  /** Of loading and hooks alone. */
  readonly durations: Durations;
}

/** The time that each file of one run spent outside its tests. Under Karma, each outermost suite. */
export class FileOverheads {
  readonly #files = new Map<string, FileTime>();
  #recent: FileTime | undefined;

  add(result: TestResult): void {
    const { place, timings = [] } = result;
    if (!place) return;
    const file = this.#timeOf(place);
    file.inTests += durationOf(result) ?? 0;
    file.isTroubled ||= isFailure(result.status) || result.attempts !== undefined;
    for (const { duration, ...scope } of timings) {
      this.#timeOf({ prefix: place.prefix, folder: place.folder, ...scope }).whole += duration;
    }
  }

  /** `testPace` serves where there are too few files to have a pace of their own. */
  slowerThan(older: FileOverheads, testPace: number): SlowerFile[] {
    const files = [...this.#files].flatMap(([key, after]): SlowerFile | [] => {
      const before = older.#files.get(key);
      if (!before?.whole || !after.whole || before.isTroubled || after.isTroubled) return [];
      return { place: after.place, durations: [overheadOf(before), overheadOf(after)] };
    });
    const pace = paceOf(files.map(({ durations }) => durations)) ?? testPace;
    return files.filter(({ durations }) => isMuchSlower(durations, pace, FILE_MARGINS));
  }

  #timeOf({ prefix, folder, project, file, titles }: ReportedPlace): FileTime {
    const recent = this.#recent;
    const last = recent?.place;
    const isSameRun = last?.prefix === prefix && last?.folder === folder;
    if (recent && file && last?.file === file && last.project === project && isSameRun)
      return recent;

    const place = { prefix, folder, project, file, titles: file ? [] : titles?.slice(0, 1) };
    const key = JSON.stringify(place);
    this.#recent = this.#files.get(key) ?? { place, whole: 0, inTests: 0, isTroubled: false };
    this.#files.set(key, this.#recent);
    return this.#recent;
  }
}

function overheadOf({ whole, inTests }: FileTime): number {
  return Math.max(0, whole - inTests);
}
