/** Checks the values of the run commands' flags. It comes after the outputs are open, so that they fail too. */
import type { Share } from '../../../shared/model/events.js';
import { escapeControls } from '../../../shared/model/text.js';
import { UsageError } from '../../../shared/model/usage-error.js';

const MILLISECONDS: Readonly<Record<string, number>> = { s: 1000, m: 60_000, h: 3_600_000 };
/** A timer that is set for longer fires at once. */
const LONGEST_TIMER = 2 ** 31 - 1;

export function wrongValue(flag: string, what: string, text: string): UsageError {
  return new UsageError(`${flag} takes ${what}, and "${escapeControls(text)}" is none.`);
}

export function shareIn(text = ''): Share | undefined {
  const [index = 0, count = 0] = /^(\d{1,6})\/(\d{1,6})$/.exec(text)?.slice(1).map(Number) ?? [];
  return index >= 1 && index <= count ? { index, count } : undefined;
}

export function parseSplit(text: string): Share {
  const share = shareIn(text);
  if (share) return share;
  throw wrongValue('--split', 'a part and the number of parts, from 1/4 to 4/4', text);
}

export function parseRetries(text = '0'): number {
  if (/^\d{1,6}$/.test(text)) return Number(text);
  throw wrongValue('--retries', 'a whole number, such as 2', text);
}

/** In milliseconds. */
export function parseTimeout(text: string): number {
  const [, number, unit = ''] = /^(\d+(?:\.\d+)?)([smh])$/.exec(text) ?? [];
  const time = Number(number) * (MILLISECONDS[unit] ?? NaN);
  if (time > 0) return Math.min(Math.ceil(time), LONGEST_TIMER);
  throw wrongValue('--timeout', 'a time with its unit, such as 90s, 20m or 1h', text);
}
