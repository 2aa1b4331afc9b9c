/** Spellings of text that every consumer can carry. */
import { stripVTControlCharacters } from 'node:util';

const UNSAFE = /[\p{Cc}\p{Cs}\u2028\u2029]/gu;
/** Much quicker to look for than the others, and most text has none. */
const NOT_PLAIN = /[^ -~]/;
const NOT_ASCII = /[\u0080-\uffff]/g;

function unicodeEscape(character: string): string {
  return `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
}

/** Writes control characters, line separators and lone surrogates as JSON writes them. */
export function escapeControls(text: string): string {
  if (!NOT_PLAIN.test(text)) return text;
  return text.replace(UNSAFE, (character) =>
    character < ' ' ? JSON.stringify(character).slice(1, -1) : unicodeEscape(character),
  );
}

export function toAscii(text: string): string {
  return NOT_PLAIN.test(text) ? text.replace(NOT_ASCII, unicodeEscape) : text;
}

/** Well-formed, and without colour codes. */
export function plainText(text: string): string {
  return stripVTControlCharacters(text).toWellFormed();
}

/** Keeps lines and tabs, and shows every other control character instead of obeying it. */
export function terminalText(text: string): string {
  return plainText(text)
    .replace(/\r\n/g, '\n')
    .replace(/[^\n\t]+/g, escapeControls);
}

/** subunit2sql and stackviz take what an id has in brackets or parentheses for something else. */
export function withBraces(id: string): string {
  return id.replace(/[[(]/g, '{').replace(/[\])]/g, '}');
}

/** Sixteen hex digits that stand for a text. Loading `node:crypto` would slow every run. */
export function digest(text: string): string {
  let hash = 0xcbf29ce484222325n;
  for (const byte of new TextEncoder().encode(text)) {
    hash = BigInt.asUintN(64, (hash ^ BigInt(byte)) * 0x100000001b3n);
  }
  return hash.toString(16).padStart(16, '0');
}
