/** Finds the JSON objects that start on the lines of a text, whole or broken. */
import { MAX_JSON_DEPTH, MAX_JSON_VALUES } from '../../../../shared/bryton/limits.js';
import { Unreadable } from '../../../../shared/subunit/limits.js';

const AT_ONCE = /\s*\{\s*"/y;
/** An indented brace that is alone on its line lies within something else. */
const ON_A_LATER_LINE = /[\r\n](\ufeff?\{\s*"|[^\S\r\n]*\{ *")/g;
// eslint-disable-next-line no-control-regex
const COLOUR_CODE = /\x1b\[[\d;]*[mK]/g;

export interface JsonDocument {
  readonly start: number;
  readonly end: number;
  /** Of a broken document, all up to its last whole Bryton result, if it has one. */
  readonly root: object | undefined;
  readonly fault?: { readonly at: number; readonly reason: string };
}

interface Outline {
  /** Where the object closes, or where it is clear that it never will. */
  readonly end: number;
  /** Where its last whole nested result ends, and how many brackets are open there. */
  readonly lastWhole?: { readonly end: number; readonly depth: number };
}

function endOfString(text: string, opening: number): number {
  let at = opening + 1;
  for (; at < text.length && text[at] !== '"' && text[at] !== '\n'; at++) {
    if (text[at] === '\\' && text[at + 1] !== '\n') at++;
  }
  return at;
}

function mayHoldValue(text: string, position: number): boolean {
  let at = position - 1;
  while (text.charCodeAt(at) <= 0x20) at--;
  return '[,:'.includes(text.charAt(at));
}

/** Follows the brackets of the object at `start` without building it, and applies the limits. */
function outline(text: string, start: number, stop = text.length): Outline {
  let lastWhole: Outline['lastWhole'];
  let [depth, values, key] = [0, 0, 0];
  /** How many of the open brackets, from the outside, are results and their `nested` lists. */
  let resultDepth = 0;
  for (let at = start; at < stop; at++) {
    const character = text[at];
    if (character === '"') {
      key = at;
      at = endOfString(text, at);
      if (text[at] === '\n') return { end: at, lastWhole };
    } else if (character === '{' || character === '[') {
      if (character === '{' && depth > 0 && !mayHoldValue(text, at)) return { end: at, lastWhole };
      const continues = depth % 2 ? text.startsWith('"nested"', key) : character === '{';
      if (continues && resultDepth === depth) resultDepth++;
      if (++depth > MAX_JSON_DEPTH) {
        throw new Unreadable(`its JSON is nested beyond the limit of ${MAX_JSON_DEPTH} levels`);
      }
    } else if (character === '}' || character === ']') {
      if (--depth === 0) return { end: at + 1, lastWhole };
      if (resultDepth <= depth) continue;
      resultDepth = depth;
      if (character === '}') lastWhole = { end: at + 1, depth };
    } else if (character === ',' && ++values > MAX_JSON_VALUES) {
      throw new Unreadable(`its JSON is over the limit of ${MAX_JSON_VALUES} values`);
    }
  }
  return { end: stop, lastWhole };
}

function parse(json: string): object | SyntaxError {
  try {
    return JSON.parse(json) as object;
  } catch (error) {
    return error as SyntaxError;
  }
}

/** V8 gives a position, or quotes the text from ten characters before it, or has met the end. */
function positionOf({ message }: SyntaxError, json: string): number {
  const [, clipped, quote] = /, (\.\.\.)?"(.*)"(\.\.\.)? is not valid JSON$/s.exec(message) ?? [];
  if (quote) return clipped ? json.indexOf(quote) + 10 : 0;
  return Number(/at position (\d+)/.exec(message)?.[1] ?? json.length);
}

function salvage(text: string, start: number, stop: number): object | undefined {
  const { lastWhole } = outline(text, start, stop);
  const root =
    lastWhole && parse(text.slice(start, lastWhole.end) + ']}'.repeat(lastWhole.depth / 2));
  return root instanceof SyntaxError ? undefined : root;
}

function documentAt(text: string, start: number): JsonDocument {
  const { end } = outline(text, start);
  const json = text.slice(start, end);
  const root = parse(json);
  if (!(root instanceof SyntaxError)) return { start, end, root };
  const at = start + positionOf(root, json);
  const reason = `the JSON ${at >= end ? 'is cut short' : 'is malformed'}`;
  return { start, end, root: salvage(text, start, at), fault: { at, reason } };
}

function nextStart(text: string, from: number): number {
  AT_ONCE.lastIndex = ON_A_LATER_LINE.lastIndex = from;
  const match = AT_ONCE.exec(text) ?? ON_A_LATER_LINE.exec(text);
  return match ? text.indexOf('{', match.index) : -1;
}

/** Blanks in place of a log's colour codes keep the offsets right. */
export function withoutColour(text: string): string {
  return text.replace(COLOUR_CODE, (code) => ' '.repeat(code.length));
}

export function* documentsIn(text: string): Generator<JsonDocument> {
  for (let start = nextStart(text, 0); start >= 0;) {
    const document = documentAt(text, start);
    yield document;
    start = nextStart(text, document.end);
  }
}
