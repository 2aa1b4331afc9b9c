/** The lines of source around a position, in the form that Babel, Jest and Playwright print. */
import { plainText } from '../text.js';
import type { Position } from './frames.js';

const LINES_BEFORE = 2;
const LINES_AFTER = 2;
/** A bundle may be all on one line. */
const MAX_COLUMNS = 160;

/** Whether a framework has put an excerpt into the text already. Vite's has no marker. */
export function hasCodeFrame(text: string): boolean {
  return /^ *(> *\d+ \|| +\|\s+\^)/m.test(text);
}

export function codeFrame(source: string, { line, column }: Position): string | undefined {
  const lines = source
    .replace(/^\ufeff/, '')
    .trimEnd()
    .split(/\r\n|[\n\r\u2028\u2029]/, line + LINES_AFTER);
  if (line < 1 || line > lines.length) return undefined;

  const width = String(lines.length).length;
  const caret = Math.max(0, (column ?? 0) - 1);
  const left = caret < MAX_COLUMNS ? 0 : caret - MAX_COLUMNS / 2;
  const first = Math.max(1, line - LINES_BEFORE);
  const rows = lines.slice(first - 1).flatMap((text, index) => {
    const number = first + index;
    const shown = text.slice(left, left + MAX_COLUMNS);
    const row =
      `${number === line ? '>' : ' '} ${String(number).padStart(width)} | ${shown}`.trimEnd();
    if (number !== line || !column) return row;
    // Tabs stay, so that the caret lines up however wide they are.
    return [
      row,
      `  ${' '.repeat(width)} | ${shown.slice(0, caret - left).replace(/[^\t]/g, ' ')}^`,
    ];
  });
  return plainText(rows.join('\n'));
}
