/** Finds the verdict in what a script prints, in bounded memory. */
import { escapeControls } from '../model/text.js';
import { depthOf, isNode, type BrytonNode } from './node.js';
import { excerpt } from './verdict.js';

/** Room for a suite of 100,000 tests in one verdict. */
const MAX_LINE_LENGTH = 64 * 1024 * 1024;
/** Levels of objects and arrays: as many as Ruby's JSON parser takes. */
const MAX_DEPTH = 100;
const MAX_HELD_BLANKS = 4096;

export type Reading = { readonly verdict: BrytonNode } | { readonly error: BrytonNode };

function invalid(problem: string): Reading {
  return { error: { id: 'invalid-json', message: `The last line of stdout ${problem}` } };
}

function parseVerdict(line: string): Reading {
  const shown = escapeControls(excerpt(line));
  let verdict: unknown;
  try {
    verdict = JSON.parse(line);
  } catch {
    const hint = line === '}' ? '. The whole verdict must be on one line.' : '';
    return invalid(`is not JSON: ${shown}${hint}`);
  }
  if (!isNode(verdict)) return invalid(`is JSON, but not an object: ${shown}`);
  if (depthOf(verdict, MAX_DEPTH) <= MAX_DEPTH) return { verdict };
  return invalid(`nests deeper than the limit of ${MAX_DEPTH} levels`);
}

/** Only a byte-order mark counts: a NUL may be noise before a verdict in UTF-8. */
function decoderFor([first, second]: Uint8Array): TextDecoder {
  if (first === 0xff && second === 0xfe) return new TextDecoder('utf-16le');
  return new TextDecoder(first === 0xfe && second === 0xff ? 'utf-16be' : 'utf-8');
}

/** Holds back the last line that is not blank, and passes on all that turns out not to be it. */
export class LastLine {
  readonly #passOn: (text: string) => void;
  #decoder: TextDecoder | undefined;
  #line = '';
  #length = 0;
  /** The line's break and the blanks after it. Empty while the line is open. */
  #after = '';

  constructor(passOn: (text: string) => void) {
    this.#passOn = passOn;
  }

  append(chunk: Uint8Array): void {
    this.#decoder ??= decoderFor(chunk);
    this.#take(this.#decoder.decode(chunk, { stream: true }));
  }

  end(): Reading {
    this.#take(this.#decoder?.decode() ?? '');
    const reading = this.#read();
    if ('error' in reading) this.#release();
    return reading;
  }

  #read(): Reading {
    if (this.#length > MAX_LINE_LENGTH) {
      return invalid(`is longer than the limit of ${MAX_LINE_LENGTH} characters`);
    }
    // This also takes off a byte-order mark.
    const line = this.#line.trim();
    if (line) return parseVerdict(line);
    return { error: { id: 'no-results', message: 'The script printed nothing on stdout' } };
  }

  #take(text: string): void {
    const end = text.trimEnd().length;
    let start = 0;
    if (end > 0) {
      // A carriage return ends a line too, as after a progress bar.
      start = Math.max(text.lastIndexOf('\n', end - 1), text.lastIndexOf('\r', end - 1)) + 1;
      if (start > 0 || this.#after) this.#release(text.slice(0, start));
    }
    const blanks = this.#after ? 0 : text.slice(end).search(/[\r\n]/);
    const lineEnd = blanks < 0 ? text.length : end + blanks;
    this.#line += text.slice(start, lineEnd);
    this.#length += lineEnd - start;
    this.#after = (this.#after + text.slice(lineEnd)).slice(0, MAX_HELD_BLANKS);
    if (this.#length <= MAX_LINE_LENGTH) return;
    this.#passOn(this.#line);
    this.#line = '';
  }

  #release(following = ''): void {
    const text = this.#line + this.#after + following;
    if (text) this.#passOn(text);
    this.#line = this.#after = '';
    this.#length = 0;
  }
}
