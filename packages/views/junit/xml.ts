import { terminalText } from '../../../shared/model/text.js';

const NEEDS_CARE = /[^ !#-%'-;=?-~\xa0-\u2027\u2030-\ud7ff]/;
const REPLACEMENTS: Readonly<Record<string, string>> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  '\n': '&#10;',
  '\t': '&#9;',
  '\ufffe': '\\ufffe',
  '\uffff': '\\uffff',
};

/** XML cannot hold most control characters even as references, so they are spelt out. */
function escape(text: string, special: RegExp): string {
  if (!NEEDS_CARE.test(text)) return text;
  return terminalText(text).replace(special, (character) => REPLACEMENTS[character] ?? '');
}

export function xmlText(text: string): string {
  return escape(text, /[&<>\ufffe\uffff]/g);
}

export function xmlAttribute(text: string): string {
  return escape(text, /[&<>"\n\t\ufffe\uffff]/g);
}

export function seconds(milliseconds: number): string {
  return String(Math.round(milliseconds) / 1000);
}
