/** The grammar of TAP's lines, without their indentation. */
import { amountIn } from '../times.js';
import type { Point } from './results.js';

export const VERSION = /^TAP version \d+$/i;
export const PLAN = /^1\.\.(\d+)\s*(#.*)?$/s;
export const BAIL_OUT = /^Bail out!/i;
export const SUBTEST = /^# Subtest(?:: *(.*))?$/s;
/** The totals that some writers end with. */
export const TOTAL = /^# *(tests|suites|pass|fail|cancelled|skip(ped)?|todo|duration_ms) +[\d.]+$/;

const POINT = /^(not )?ok(?:\s+(\d+))?(?:\s+-)?(\s.*)?$/s;
const DIRECTIVE = /\s#\s*(?:(todo)|skip(?:ped|ping)?)\b:?(.*)$/is;
const TIME = /\s# time=([\d.,]+)(m?s)\b/;

export function unescaped(text: string): string {
  return (text.includes('\\') ? text.replace(/\\([\\#])/g, '$1') : text).trim();
}

export interface PointLine {
  readonly point: Point;
  readonly number: number | undefined;
  /** Whether it ends with `{`, after which its subtests may follow it. */
  readonly opens: boolean;
}

/** `position` counts the points of its level, and names one that has no description. */
export function pointIn(line: string, position: number): PointLine | undefined {
  const match = POINT.exec(line);
  if (!match) return undefined;
  const [, not, number, rest = ''] = match;
  const opens = rest.endsWith(' {');
  const time = TIME.exec(rest);
  const text = (opens ? rest.slice(0, -2) : rest).replace(TIME, '');
  const directive = DIRECTIVE.exec(text);
  const point: Point = {
    ok: !not,
    name: unescaped(text.slice(0, directive?.index)) || `test ${number ?? position}`,
    directive: directive ? (directive[1] ? 'todo' : 'skip') : undefined,
    // Mocha writes a dash for no reason.
    reason: directive ? unescaped(directive[2] ?? '').replace(/^-( |$)/, '') : undefined,
    milliseconds: time ? amountIn(time[1]) * (time[2] === 's' ? 1000 : 1) : undefined,
  };
  return { point, number: number === undefined ? undefined : Number(number), opens };
}
