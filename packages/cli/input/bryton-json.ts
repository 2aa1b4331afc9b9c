/** Finds a Bryton verdict in text: the whole of it, or its end after a log. */
import { Unreadable } from '../../../shared/subunit/limits.js';
import { utf8OrLatin1 } from '../../../shared/subunit/read-attachment.js';
import type { Damage } from './damage.js';

const MAX_DEPTH = 500;
/** Beyond this, parsing could exhaust the heap. */
const MAX_VALUES = 10_000_000;
const OBJECT_START = /\{\s*"/y;
const BRYTON_KEY = /"(success|nested|errors)"\s*:/;
// eslint-disable-next-line no-control-regex
const COLOUR_CODE = /\x1b\[[\d;]*[mK]/g;

interface Outline {
  /** Where the object closes, if it does. */
  readonly end?: number;
  /** Where its last whole nested result ends, and how many brackets are open there. */
  readonly lastWhole?: { readonly end: number; readonly depth: number };
}

function closingQuote(text: string, opening: number): number {
  let at = opening + 1;
  while (at < text.length && text[at] !== '"') at += text[at] === '\\' ? 2 : 1;
  return at;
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
      at = closingQuote(text, at);
    } else if (character === '{' || character === '[') {
      const continues = depth % 2 ? text.startsWith('"nested"', key) : character === '{';
      if (continues && resultDepth === depth) resultDepth++;
      if (++depth > MAX_DEPTH) {
        throw new Unreadable(`its JSON is nested beyond the limit of ${MAX_DEPTH} levels`);
      }
    } else if (character === '}' || character === ']') {
      if (--depth === 0) return { end: at + 1, lastWhole };
      if (resultDepth <= depth) continue;
      resultDepth = depth;
      if (character === '}') lastWhole = { end: at + 1, depth };
    } else if (character === ',' && ++values > MAX_VALUES) {
      throw new Unreadable(`its JSON is over the limit of ${MAX_VALUES} values`);
    }
  }
  return { lastWhole };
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

/** The document as far as its last whole result before `stop`. */
function salvage(text: string, start: number, stop: number): object | undefined {
  const { end, lastWhole } = outline(text, start, stop);
  const part = end === undefined ? lastWhole : { end, depth: 0 };
  const root = part && parse(text.slice(start, part.end) + ']}'.repeat(part.depth / 2));
  return root instanceof SyntaxError ? undefined : root;
}

/** The start of the text, its last line that starts with a brace, and its last line. */
function candidates(text: string): number[] {
  const lastLine = Math.max(text.lastIndexOf('\n'), text.lastIndexOf('\r')) + 1;
  const starts = [0, text.lastIndexOf('\n{') + 1, lastLine].map(
    (from) => from + text.slice(from).search(/\S/),
  );
  return [...new Set(starts)].filter((start) => {
    OBJECT_START.lastIndex = start;
    return OBJECT_START.test(text);
  });
}

function isVerdict(root: object): boolean {
  return 'success' in root || 'nested' in root || 'errors' in root;
}

/** Of damaged JSON it gives what is whole, if anything is. */
export function findVerdict(bytes: Buffer, damage: Damage): object | undefined {
  // Blanks in place of a log's colour codes keep the offsets right.
  const text = utf8OrLatin1(bytes)
    .replace(COLOUR_CODE, (code) => ' '.repeat(code.length))
    .trimEnd();
  let broken: { start: number; stop: number; reason: string } | undefined;

  for (const start of candidates(text)) {
    const { end, lastWhole } = outline(text, start);
    const root = parse(text.slice(start));
    if (!(root instanceof SyntaxError)) return isVerdict(root) ? root : undefined;
    if (!BRYTON_KEY.test(text.slice(start, end))) continue;

    const stop = start + positionOf(root, text.slice(start));
    const isCut = stop >= text.length;
    const fault = stop >= (end ?? Infinity) ? 'has other text after it' : 'is malformed';
    broken = { start, stop, reason: `the JSON ${isCut ? 'is cut short' : fault}` };
    // The last line of a document that was cut may be a whole result, but is not its verdict.
    if (isCut && lastWhole) break;
  }
  if (!broken) return undefined;
  const offset = Math.min(Buffer.byteLength(text.slice(0, broken.stop)), bytes.length);
  damage.add(offset, broken.reason);
  return salvage(text, broken.start, broken.stop);
}
