/**
 * GitHub's runner obeys a line of the log that starts with `::`, even after blanks, and `##[`
 * anywhere in a line. A backslash turns either back into text.
 */

// Taken at load, before a test can change it.
export const IS_GITHUB_LOG = process.env.GITHUB_ACTIONS === 'true';

/** In output that is read byte by byte, anything outside ASCII may be part of a blank. */
const COMMAND = /^([\t\v\f \x80-\uffff]*)::|##\[/gm;

export function defused(text: string): string {
  return text.replace(COMMAND, (_, blanks?: string) =>
    blanks === undefined ? '##\\[' : `${blanks}\\::`,
  );
}

/** For text that goes to stdout or stderr, and may quote a test. */
export function forTheLog(text: string): string {
  return IS_GITHUB_LOG ? defused(text) : text;
}
