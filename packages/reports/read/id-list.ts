import { readFileSync } from 'node:fs';
import { decodeText } from '../../../shared/model/decode-text.js';
import { UsageError } from '../../../shared/model/usage-error.js';

// eslint-disable-next-line no-control-regex
const NEVER_IN_AN_ID = /[\0-\x08\x0e-\x19]/;

/** No id holds a line break or has whitespace at an end, so none is harmed. */
export function readIdLines(file: string, flag: string): string[] {
  let bytes: Buffer;
  try {
    bytes = readFileSync(file === '-' ? 0 : file);
  } catch (error) {
    throw new UsageError(`cannot read the ${flag} file: ${(error as Error).message}`);
  }
  const lines = decodeText(bytes)
    .split(/\r*\n|\r/)
    .map((line) => line.trim());
  // Binary input would match nothing, and a run of nothing passes.
  if (lines.some((line) => NEVER_IN_AN_ID.test(line))) {
    throw new UsageError(
      `${flag}: ${file} is not a list of ids as UTF-8, UTF-16 or Latin-1 text. ` +
        `If it holds results, make one with "testwire ls".`,
    );
  }
  return lines;
}

export function readIdList(file: string): string[] {
  return [...new Set(readIdLines(file, '--load-list').filter(Boolean))];
}
