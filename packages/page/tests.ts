/** The results in the page, and what the views derive from each. */
import { isFailure, type Detail, type Status } from '../../shared/model/events.js';
import { BETWEEN_TITLES } from '../views/names.js';
import { RESULTS_CLASS, type PagePlace, type PageResult } from '../views/html/data.js';

/** Each test is of one kind. The most urgent comes first. */
export const KINDS = ['failed', 'flaky', 'known', 'passed', 'xfail', 'skipped'] as const;
export type Kind = (typeof KINDS)[number];

export interface Test extends PageResult {
  /** The position in the input. */
  readonly index: number;
  readonly kind: Kind;
  /** Of its last attempt. */
  readonly duration: number | undefined;
  /** Of all its attempts, which is what it cost the run. */
  readonly totalTime: number | undefined;
}

export interface Span {
  readonly from: number;
  readonly to: number;
}

export const KIND_NAMES: Readonly<Record<Kind, string>> = {
  failed: 'Failed',
  flaky: 'Flaky',
  known: 'Known failure',
  passed: 'Passed',
  xfail: 'Failed as expected',
  skipped: 'Skipped',
};

const DETAIL_NAMES: Readonly<Record<Exclude<Detail, 'known'>, string>> = {
  interrupted: 'Interrupted',
  timeout: 'Timed out',
  'unexpected-pass': 'Unexpected pass',
  'not-run': 'Not run',
  todo: 'To do',
};

export function kindOfAttempt(status: Status): Kind {
  if (isFailure(status)) return 'failed';
  if (status === 'skip') return 'skipped';
  return status === 'xfail' ? 'xfail' : 'passed';
}

function kindOf({ status, detail, flaky }: PageResult): Kind {
  if (detail === 'known') return 'known';
  return flaky ? 'flaky' : kindOfAttempt(status);
}

export function durationOf({
  start,
  stop,
}: Pick<PageResult, 'start' | 'stop'>): number | undefined {
  return start === undefined || stop === undefined ? undefined : Math.max(0, stop - start);
}

function totalTimeOf(result: PageResult): number | undefined {
  const times = [...(result.attempts ?? []), result].flatMap((x) => durationOf(x) ?? []);
  return times.length > 0 ? times.reduce((a, b) => a + b) : undefined;
}

/** The attempt that is worth reading first, from 0: the last that failed, or else the last. */
export function tellingAttempt({ attempts, status }: Test): number | undefined {
  const failed = isFailure(status) ? -1 : attempts?.findLastIndex((x) => isFailure(x.status));
  return failed === -1 ? attempts?.length : failed;
}

export function loadTests(): Test[] {
  return [...document.querySelectorAll(`script.${RESULTS_CLASS}`)]
    .flatMap((script) => JSON.parse(script.textContent) as PageResult[])
    .map((result, index) => {
      // Spelled out so that all tests have one shape, which makes the loops over them much faster.
      const { id, route, place, status, tags, worker, start, stop } = result;
      const { detail, title, headline, cause, attempts, attachments, timings } = result;
      const [kind, duration] = [kindOf(result), durationOf(result)];
      return {
        index,
        id,
        route,
        place,
        status,
        detail,
        title,
        headline,
        cause,
        kind,
        tags,
        worker,
        start,
        stop,
        duration,
        totalTime: totalTimeOf(result),
        attempts,
        attachments,
        timings,
      };
    });
}

/** What happened, where that is more than the kind says. */
export function specialOutcome({ status, detail }: Test): string | undefined {
  if (status === 'uxsuccess') return DETAIL_NAMES['unexpected-pass'];
  return detail && detail !== 'known' ? DETAIL_NAMES[detail] : undefined;
}

export function outcomeOf(test: Test): string {
  return specialOutcome(test) ?? KIND_NAMES[test.kind];
}

/** The route code, unless the project says it already. */
export function distinctRoute({ route, place }: Test): string | undefined {
  return route && place?.qualifiers?.includes(route) ? undefined : route;
}

export function locationOf({ group, line }: PagePlace): string {
  return line ? `${group}:${line}` : group;
}

export function titleOf({ id, place, title }: Test): string {
  return place ? [locationOf(place), ...place.titles].join(BETWEEN_TITLES) : (title ?? id);
}

/** An id's start, up to what looks like the end of a file's name, and the rest. */
export function splitId(id: string): [file: string, title: string] {
  const file = /^.*?\.(?:[cm]?[jt]sx?|py|rb|sh)\.(?=.)/.exec(id)?.[0] ?? '';
  return [file, id.slice(file.length)];
}

/** The text that the last attempt has under this name. */
export function lastText({ attachments }: Test, name: string): string | undefined {
  const attachment = attachments?.find((x) => x.name === name && !x.attempt);
  return attachment && 'text' in attachment ? attachment.text : undefined;
}

export function countKinds(tests: readonly Test[]): Record<Kind, number> {
  const counts = { failed: 0, flaky: 0, known: 0, passed: 0, xfail: 0, skipped: 0 };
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
