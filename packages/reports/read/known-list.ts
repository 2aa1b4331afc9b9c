/** The file of `--known`: ids, under lines that give their reason. */
import { ERROR_TOKEN } from '../../../shared/model/events.js';
import { escapeControls } from '../../../shared/model/text.js';
import { withoutRunNumber } from '../../../shared/model/unfinished.js';
import { UsageError } from '../../../shared/model/usage-error.js';
import { readIdLines } from './id-list.js';

export interface KnownEntry {
  readonly id: string;
  readonly reason?: string;
  /** The last day on which it counts, as 2027-03-01. */
  readonly until?: string;
}

const REASON = /^#(\s|$)/;
/** "until" before other words is prose, as in "until the sandbox is back". */
const UNTIL =
  /\buntil:?\s+(\d[\d./-]*\w*|(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*\.? \d+)/i;

function isDate(text: string): boolean {
  const time = /^\d{4}-\d\d-\d\d$/.test(text) ? Date.parse(text) : NaN;
  return !Number.isNaN(time) && new Date(time).toISOString().startsWith(text);
}

export function readKnownList(file: string): KnownEntry[] {
  const entries: KnownEntry[] = [];
  let above: Omit<KnownEntry, 'id'> = {};
  let isInReason = false;
  for (const [index, line] of readIdLines(file, '--known').entries()) {
    const refuse = (why: string): never => {
      throw new UsageError(`--known: line ${index + 1} of ${escapeControls(file)} ${why}`);
    };
    if (REASON.test(line)) {
      const text = line.slice(1).trim();
      const until = UNTIL.exec(text)?.[1]?.replace(/\.+$/, '');
      if (until !== undefined && !isDate(until)) {
        refuse(`has "until ${escapeControls(until)}", which is no date like 2027-03-01.`);
      }
      const before = isInReason ? above : {};
      const reason = [before.reason, text].filter(Boolean).join(' ') || undefined;
      above = { reason, until: until ?? before.until };
    } else if (withoutRunNumber(line).endsWith(ERROR_TOKEN)) {
      refuse(
        `names "${escapeControls(line)}". A failure outside tests hides tests, so it cannot be known.`,
      );
    } else if (line) {
      entries.push({ id: line, ...above });
    }
    isInReason = REASON.test(line);
  }
  return entries;
}
