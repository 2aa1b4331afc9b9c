/** The results in the page, and what the views derive from each. */
import { isFailure, type Detail, type Status } from '../../shared/model/events.js';
import { BETWEEN_TITLES } from '../views/names.js';
import { RESULTS_CLASS, type PagePlace, type PageResult } from '../views/html/data.js';

/** Each test is of one kind. The most urgent comes first. */
export const KINDS = ['failed', 'flaky', 'passed', 'xfail', 'skipped'] as const;
export type Kind = (typeof KINDS)[number];

export interface Test extends PageResult {
  /** The position in the input. */
  readonly index: number;
  readonly kind: Kind;
  readonly duration: number | undefined;
}

export interface Span {
  readonly from: number;
  readonly to: number;
}

export const KIND_NAMES: Readonly<Record<Kind, string>> = {
  failed: 'Failed',
  flaky: 'Flaky',
  passed: 'Passed',
  xfail: 'Failed as expected',
  skipped: 'Skipped',
};

const DETAIL_NAMES: Readonly<Record<Detail, string>> = {
  interrupted: 'Interrupted',
  timeout: 'Timed out',
  'unexpected-pass': 'Unexpected pass',
  'not-run': 'Not run',
  todo: 'To do',
  known: 'Known failure',
};

export function kindOfAttempt(status: Status): Kind {
  if (isFailure(status)) return 'failed';
  if (status === 'skip') return 'skipped';
  return status === 'xfail' ? 'xfail' : 'passed';
}

function kindOf({ status, flaky }: PageResult): Kind {
  return flaky ? 'flaky' : kindOfAttempt(status);
}

function durationOf({ start, stop }: PageResult): number | undefined {
  return start === undefined || stop === undefined ? undefined : Math.max(0, stop - start);
}

export function loadTests(): Test[] {
  return [...document.querySelectorAll(`script.${RESULTS_CLASS}`)]
    .flatMap((script) => JSON.parse(script.textContent) as PageResult[])
    .map((result, index) => {
      // Spelled out so that all tests have one shape, which makes the loops over them much faster.
      const { id, route, place, status, tags, worker, start, stop } = result;
      const { detail, entry, attempts, attachments, timings } = result;
      const [kind, duration] = [kindOf(result), durationOf(result)];
      return {
        index,
        id,
        route,
        place,
        status,
        detail,
        entry,
        kind,
        tags,
        worker,
        start,
        stop,
        duration,
        attempts,
        attachments,
        timings,
      };
    });
}

/** What happened, where that is more than the kind says. */
export function specialOutcome({ status, detail, entry }: Test): string | undefined {
  if (status === 'uxsuccess') return DETAIL_NAMES['unexpected-pass'];
  return entry && status === 'fail' ? 'Outside a test' : detail && DETAIL_NAMES[detail];
}

export function outcomeOf(test: Test): string {
  return specialOutcome(test) ?? KIND_NAMES[test.kind];
}

export function locationOf({ group, line }: PagePlace): string {
  return line ? `${group}:${line}` : group;
}

export function titleOf({ id, place }: Test): string {
  return place ? [locationOf(place), ...place.titles].join(BETWEEN_TITLES) : id;
}

/** An id's start, up to what looks like the end of a file's name, and the rest. */
export function splitId(id: string): [file: string, title: string] {
  const file = /^.*?\.(?:[cm]?[jt]sx?|py|rb|sh)\.(?=.)/.exec(id)?.[0] ?? '';
  return [file, id.slice(file.length)];
}

export function countKinds(tests: readonly Test[]): Record<Kind, number> {
  const counts = { failed: 0, flaky: 0, passed: 0, xfail: 0, skipped: 0 };
  for (const { kind } of tests) counts[kind]++;
  return counts;
}

/** A test with only one of its times stands at that moment. */
export function startOf(test: Test): number | undefined {
  return test.start ?? test.stop;
}

/** From the first start to the last stop, unless no test has a time. */
export function spanOf(tests: readonly Test[]): Span | undefined {
  let [from, to] = [Infinity, -Infinity];
  for (const test of tests) {
    const start = startOf(test);
    if (start === undefined) continue;
    from = Math.min(from, start);
    for (const attempt of test.attempts ?? []) from = Math.min(from, attempt.start ?? from);
    for (const attempt of test.attempts ?? []) to = Math.max(to, attempt.stop ?? to);
    to = Math.max(to, start + (test.duration ?? 0));
  }
  return from <= to ? { from, to } : undefined;
}
