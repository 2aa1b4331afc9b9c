/** Which failures have the same error. The page loads this too, so it needs nothing of Node's. */
import { Fingerprints } from './fingerprints.js';

const FRAME = /^[ \t]+at (?:.*:\d+\)?|.*<anonymous>\)?|.*\((?:native|index \d+)\))(?: \{)?$/;
/** The line after it is the source of that frame. */
const PYTHON_FRAME = /^ {2}File ".*", line \d+/;
const EXCERPT_ROW = /^ *(?:> *)?(?:\d+ *)?\|( |$)/;
const MARKED_ROW = /^ *> *\d+ *\|(.*)/;
/** Mocha names the test before which a hook failed. */
const HOOK_OF_TEST = /^("(?:before|after) (?:all|each)" hook.*?) (?:for|in) ".*":$/;
/** Playwright lists what it tried, and how often depends on the machine. */
const CALL_LOG = /^Call log:\n((?: .*\n?)+)/gm;
const ASSERTION = /Assert|\bexpect(?:\.\w+)?\(|^(?:\w*Error: )?Expected\b/m;

function withoutRepeats(_: string, log: string): string {
  const calls = log.split('\n').map((line) => line.replace(/^ *(- |\d+ × )/, ''));
  return [...new Set(calls)].join('\n');
}

/** Parts an error's text into what it says and where it happened: the statement, or its frame. */
function dissect(text: string): { words: string; where: string } {
  const words: string[] = [];
  const statements: string[] = [];
  let rows: string[] = [];
  let frame: string | undefined;
  let isInPythonFrame = false;
  for (const line of `${text}\n`.split(/\r?\n/)) {
    if (EXCERPT_ROW.test(line)) {
      rows.push(line);
      continue;
    }
    // Without a marked row it was no excerpt, but a table in the message.
    const marked = rows.flatMap((row) => MARKED_ROW.exec(row)?.[1]?.trim() ?? []);
    (marked.length > 0 ? statements : words).push((marked.length > 0 ? marked : rows).join('\n'));
    rows = [];

    isInPythonFrame = PYTHON_FRAME.test(line) || (isInPythonFrame && line.startsWith('    '));
    if (isInPythonFrame || FRAME.test(line)) frame = (frame ?? '') + line;
    else words.push(line.replace(HOOK_OF_TEST, '$1'));
  }
  // One line of a longer statement says too little.
  const areWhole = statements.length > 0 && statements.every((x) => /^\w.*\);?$/.test(x));
  return {
    words: words.filter(Boolean).join('\n').replace(CALL_LOG, withoutRepeats),
    where: areWhole ? statements.join('\n') : (frame ?? ''),
  };
}

/** An error's text without its stacks and excerpts. */
export function errorWords(failureText: string): string {
  return dissect(failureText).words;
}

/**
 * The same for two failures if their errors say the same from first word to last, whatever their
 * stacks. Any test can expect false to be true, so assertions must also be the same statement.
 */
export function causeKey(failureText: string): string {
  const { words, where } = dissect(failureText);
  return ASSERTION.test(words) || !words ? `${words}\0${where}` : words;
}

export interface Cause<First> {
  /** What the view keeps of the first failure. */
  readonly first: First;
  count: number;
  /** The names of the next failures, as far as there is room. */
  readonly others: string[];
}

/** Enough for any reader, and it bounds the memory of a run in which every test fails differently. */
const MAX_CAUSES = 2000;
const MAX_NAMES = 20_000;

/** Gathers failures by cause, in the order in which the causes first appear. */
export class Causes<First> {
  readonly all: Cause<First>[] = [];
  /** How many failures had a cause for which there was no room. */
  leftOut = 0;
  readonly #numbers = new Fingerprints();
  readonly #namesForEach: number;
  #names = 0;

  constructor(namesForEach: number) {
    this.#namesForEach = namesForEach;
  }

  /** `key` is undefined for a failure that stands alone. Returns its cause, if there was room. */
  add(key: string | undefined, first: () => First, name: () => string): Cause<First> | undefined {
    const number = this.#numbers.numberOf(key ?? `\0\0${this.#numbers.size}`);
    if (number >= MAX_CAUSES) {
      this.leftOut++;
      return undefined;
    }
    const cause = (this.all[number] ??= { first: first(), count: 0, others: [] });
    const hasRoom = cause.others.length < this.#namesForEach && this.#names < MAX_NAMES;
    if (cause.count++ > 0 && hasRoom) {
      cause.others.push(name());
      this.#names++;
    }
    return cause;
  }
}
