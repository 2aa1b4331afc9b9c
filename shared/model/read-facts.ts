/** Checks the facts that a file gives of a result. A file can hold anything, and what is wrong is left out. */
import type {
  EarlierAttempt,
  Part,
  ReportedPlace,
  ScopeTime,
  Share,
  Status,
  TestResult,
} from './events.js';

export type Fields = Readonly<Record<string, unknown>>;

const STATUSES: readonly unknown[] = ['success', 'fail', 'skip', 'xfail', 'uxsuccess'];
const LAST_TIME = 2 ** 32 * 1000;

export function fieldsOf(value: unknown): Fields {
  return typeof value === 'object' && value !== null ? (value as Fields) : {};
}

export function textIn(value: unknown): string | undefined {
  return typeof value === 'string' ? value : undefined;
}

export function countIn(value: unknown): number | undefined {
  return Number.isSafeInteger(value) && (value as number) >= 0 ? (value as number) : undefined;
}

export function timeIn(value: unknown): number | undefined {
  return typeof value === 'number' && value >= 0 && value < LAST_TIME ? value : undefined;
}

export function textsIn(value: unknown): string[] | undefined {
  return Array.isArray(value) && value.every((x) => typeof x === 'string') ? value : undefined;
}

export function listIn<Item>(value: unknown, read: (fields: Fields) => Item): Item[] | undefined {
  return Array.isArray(value) ? value.map((item) => read(fieldsOf(item))) : undefined;
}

export function placeIn(fields: Fields, route: string | undefined): ReportedPlace | undefined {
  const titles = textsIn(fields.titles);
  return (
    titles && {
      prefix: textIn(fields.prefix),
      folder: textIn(fields.folder),
      project: textIn(fields.project),
      file: textIn(fields.file),
      titles,
      line: countIn(fields.line),
      route,
    }
  );
}

export function shareIn(value: unknown): Share | undefined {
  if (value === undefined) return undefined;
  const [index, count] = [countIn(fieldsOf(value).index), countIn(fieldsOf(value).count)];
  return index && count && index <= count ? { index, count } : undefined;
}

export function partIn(value: unknown): Part | undefined {
  const share = shareIn(value);
  return share && { ...share, plan: textIn(fieldsOf(value).plan) ?? '' };
}

function attemptIn({ status, start, stop, lane }: Fields): EarlierAttempt {
  return {
    status: STATUSES.includes(status) ? (status as Status) : 'fail',
    start: timeIn(start),
    stop: timeIn(stop),
    lane: textIn(lane),
  };
}

function timingIn({ project, file, titles, duration }: Fields): ScopeTime {
  return {
    project: textIn(project),
    file: textIn(file),
    titles: textsIn(titles),
    duration: timeIn(duration) ?? 0,
  };
}

export function runFactsIn(
  fields: Fields,
): Pick<TestResult, 'attempts' | 'timings' | 'shard' | 'part'> {
  return {
    attempts: listIn(fields.attempts, attemptIn),
    timings: listIn(fields.timings, timingIn),
    shard: shareIn(fields.shard),
    part: partIn(fields.part),
  };
}
