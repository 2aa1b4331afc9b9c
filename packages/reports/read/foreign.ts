/** The formats that we do not read, so that they are refused by name and never misread. */
import { Unreadable } from '../../../shared/subunit/limits.js';

/** Keys that together mark a report. A Bryton verdict may have any keys beside its `success`. */
const JSON_FORMATS: readonly (readonly [name: string, ...keys: string[]])[] = [
  ["Playwright's JSON report", 'config', 'suites'],
  ["Playwright's JSON report", 'suites', 'stats'],
  ["Mocha's JSON report", 'stats', 'tests'],
  ["Mocha's JSON report", 'stats', 'failures'],
  ["mochawesome's JSON report", 'stats', 'results'],
  ["Karma's JSON report", 'browsers', 'result'],
  ['a CTRF report', 'reportFormat', 'results'],
  ["pytest's JSON report", 'exitcode', 'summary'],
];
const JEST_KEY = /^num(Total|Passed|Failed)Test(Suite)?s$/;

const TEXT_FORMATS: readonly (readonly [name: string, mark: RegExp])[] = [
  ['an HTML page', /^\s*<(!doctype html|html)\b/i],
  // eslint-disable-next-line no-control-regex
  ['a zip archive', /^PK\x03\x04/],
  ["Mocha's JSON stream", /^\["start", ?\{"total":/m],
];

export function foreignJson(root: object): string | undefined {
  // Jest's has a `success` of its own, and Vitest's copies it.
  const isJests =
    Object.keys(root).some((key) => JEST_KEY.test(key)) &&
    ('testResults' in root || 'numTotalTests' in root);
  if (isJests) return "Jest's or Vitest's JSON report";
  if ('success' in root) return undefined;
  return JSON_FORMATS.find(([, ...keys]) => keys.every((key) => key in root))?.[0];
}

export function foreignText(text: string): string | undefined {
  return TEXT_FORMATS.find(([, mark]) => mark.test(text))?.[0];
}

export function refuseForeign(format: string | undefined): void {
  if (format === undefined) return;
  throw new Unreadable(
    `it is ${format}, which testwire does not read. It reads subunit, Bryton, JUnit XML and TAP.`,
  );
}
