/**
 * The facts of tests in a row differ only in the last title and the line. Matching those is much
 * cheaper than parsing all, which would be the largest part of reading a stream.
 */
import type { ReportedPlace, TestResult } from '../model/events.js';

const PLACE = /^[^{]*\{(?:"(?:prefix|folder|project|file)":"[^"\\]*",)*"titles":\[(?:"[^"\\]*",)*/;
// eslint-disable-next-line no-control-regex
const OWN = /"([^"\\\0-\x1f]*)"\](?:,"line":([1-9]\d{0,8}))?/y;
const SHARES = /^(,"(shard|part)":\{[^{}]*\})*\}$/;
const MAX_LENGTH = 10_000;

let recent: { before: string; after: string; place: ReportedPlace; result: TestResult } | undefined;

/** `result` is what parsing gave for `facts`. */
export function noteFacts(facts: string, result: TestResult): void {
  const { place, errors, attempts, timings } = result;
  if (!place || (errors ?? attempts ?? timings) || facts.length > MAX_LENGTH) return;
  const before = PLACE.exec(facts)?.[0];
  if (before === undefined) return;
  OWN.lastIndex = before.length;
  const after = OWN.test(facts) ? facts.slice(OWN.lastIndex) : '';
  if (SHARES.test(after)) recent = { before, after, place, result };
}

/** Undefined unless `facts` are like the last that were noted. */
export function withSimilarFacts(result: TestResult, facts: string): TestResult | undefined {
  if (!recent) return undefined;
  const { before, after, place } = recent;
  // Comparing a slice is several times faster than `startsWith`.
  if (facts.slice(0, before.length) !== before) return undefined;
  OWN.lastIndex = before.length;
  const own = OWN.exec(facts);
  if (!own || facts.slice(OWN.lastIndex) !== after) return undefined;

  const titles = place.titles?.slice() ?? [];
  titles[titles.length - 1] = own[1] ?? '';
  const line = own[2] === undefined ? undefined : Number(own[2]);
  const { prefix, folder, project, file } = place;
  const { id, route, status, tags, start, stop, attachments } = result;
  return {
    id,
    route,
    place: { prefix, folder, project, file, titles, line, route },
    status,
    tags,
    start,
    stop,
    attachments,
    errors: undefined,
    attempts: undefined,
    timings: undefined,
    shard: recent.result.shard,
    part: recent.result.part,
  };
}
