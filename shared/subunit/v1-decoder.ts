/** Decodes the lines of subunit v1 into the packets that v2 would have for them. */
import type { Status } from '../model/events.js';
import type { Decoded } from './decoder.js';
import { Unreadable } from './limits.js';
import { LineSplitter } from './lines.js';
import type { Packet, Timestamp } from './packet.js';
import { utf8OrLatin1 } from './read-attachment.js';
import { multipartDetails, simpleDetails, type DetailsParser } from './v1-details.js';

const OUTCOMES = new Map<string, Status>([
  ['success', 'success'],
  ['successful', 'success'],
  ['failure', 'fail'],
  ['error', 'fail'],
  ['skip', 'skip'],
  ['xfail', 'xfail'],
  ['uxsuccess', 'uxsuccess'],
]);
const SIMPLE_NAMES: Partial<Record<Status, string>> = { success: 'message', skip: 'reason' };

const DIRECTIVE = /^([a-z]+):?[ \t]/;
const LONGEST_KEYWORD = 'successful: '.length;
const TIME = /^(\d{4}-\d\d-\d\d)[ T](\d\d:\d\d:\d\d)(?:[.,](\d+))? ?(Z|[+-]\d\d:?\d\d)?$/;
const CUT_DIRECTIVE = /^(t|te|tes|test:?|ti|tim|time(: \d{0,4}(-[\d :.-]*)?|:)?|ta|tag|tags:?) ?$/;
/** Output that lacks its last newline takes the next directive onto its line. */
const GLUED_TEST = /test(?:ing)?: (.+)/;
const MAX_TAGS = 1000;
const MAX_SUCCESSORS = 1000;
const [CR, LF] = Buffer.from('\r\n');

function parseTime(text: string): Timestamp | undefined {
  const [, day = '', time = '', fraction = '', zone = 'Z'] = TIME.exec(text) ?? [];
  const seconds = Date.parse(`${day}T${time}${zone}`) / 1000;
  const nanoseconds = Number(fraction.slice(0, 9).padEnd(9, '0'));
  return seconds >= 0 && seconds < 2 ** 32 ? { seconds, nanoseconds } : undefined;
}

/** Files that were joined may have one on any line. */
function withoutByteOrderMark(line: Buffer): Buffer {
  return line[0] === 0xef && line[1] === 0xbb && line[2] === 0xbf ? line.subarray(3) : line;
}

function withoutCarriageReturn(line: Buffer): Buffer {
  if (line.at(-2) !== CR || line.at(-1) !== LF) return line;
  return Buffer.concat([line.subarray(0, -2), line.subarray(-1)]);
}

interface Details {
  readonly parse: DetailsParser;
  readonly outcome: Packet;
  /** The newlines became CRLF after the chunks were measured. */
  readonly crlf: boolean;
}

export class V1Decoder {
  /** An outcome has answered a `test` line, which other text is unlikely to do. */
  sawOutcome = false;

  readonly #lines = new LineSplitter();
  #decoded: Decoded[] = [];
  /** Of the current line. */
  #offset = 0;
  #time: Timestamp | undefined;
  readonly #runTags = new Set<string>();
  #test: { readonly id: string; readonly tags: Set<string> } | undefined;
  /** The `test` lines within a test: its output, unless an outcome answers them. */
  readonly #successors = new Map<string, Timestamp | undefined>();
  /** The id in the last text that may have had a `test` line glued to it. */
  #glued: string | undefined;
  #details: Details | undefined;

  write(chunk: Buffer): Decoded[] {
    this.#decoded = [];
    for (const line of this.#lines.write(chunk)) this.#line(line);
    return this.#decoded;
  }

  end(): Decoded[] {
    this.#decoded = [];
    const line = this.#lines.take();
    if (!this.#test && CUT_DIRECTIVE.test(line.toString('latin1', 0, 100))) {
      this.#damage('the stream ends inside a line');
    } else if (line.length > 0) {
      this.#line(line);
    }
    return this.#decoded;
  }

  #line(line: Buffer): void {
    if (this.#details) this.#detailsLine(line, this.#details);
    else if (!this.#directive(withoutByteOrderMark(line))) this.#text(line);
    this.#offset += line.length;
  }

  #text(line: Buffer): void {
    this.#decoded.push({ type: 'text', offset: this.#offset, bytes: line });
    if (this.#test) return;
    const text = utf8OrLatin1(line);
    const id = this.#glued;
    if (id && ['failure', 'error', 'uxsuccess'].some((word) => text.includes(`${word}: ${id}`))) {
      this.#damage('a failure is glued to other text');
    }
    this.#glued = GLUED_TEST.exec(text)?.[1]?.trim() ?? id;
  }

  /** Returns whether the line belongs to the protocol. */
  #directive(line: Buffer): boolean {
    const [prefix, keyword] = DIRECTIVE.exec(line.toString('latin1', 0, LONGEST_KEYWORD)) ?? [];
    if (!prefix || !keyword) return false;
    const rest = utf8OrLatin1(line.subarray(prefix.length)).trim();
    if (!rest || rest.includes('\0')) return false;

    const status = OUTCOMES.get(keyword);
    if (status) return this.#outcome(status, rest, prefix.includes(':'), line.at(-2) === CR);
    if (keyword === 'time') {
      const time = parseTime(rest);
      this.#time = time ?? this.#time;
      return time !== undefined;
    }
    if (keyword === 'tags') this.#tags(rest);
    else if (keyword !== 'test' && keyword !== 'testing') return keyword === 'progress';
    else if (!this.#test) this.#start(rest, this.#time);
    else if (this.#successors.size < MAX_SUCCESSORS) this.#successors.set(rest, this.#time);
    return true;
  }

  #tags(words: string): void {
    const tags = this.#test?.tags ?? this.#runTags;
    for (const [word] of words.matchAll(/\S+/g)) {
      if (word.startsWith('-')) tags.delete(word.slice(1));
      else if (tags.add(word).size > MAX_TAGS) {
        throw new Unreadable(`more than ${MAX_TAGS} tags are in force at byte ${this.#offset}`);
      }
    }
  }

  #start(id: string, timestamp: Timestamp | undefined): void {
    this.#test = { id, tags: new Set(this.#runTags) };
    this.#emit({ status: 'inprogress', testId: id, timestamp, tags: [...this.#runTags] });
  }

  #outcome(status: Status, rest: string, hasColon: boolean, crlf: boolean): boolean {
    const isWhole = rest === this.#test?.id || this.#successors.has(rest);
    const opener = isWhole ? undefined : [' [', ' [ multipart'].find((x) => rest.endsWith(x));
    const id = opener ? rest.slice(0, -opener.length).trimEnd() : rest;
    const isAnswer = id === this.#test?.id || this.#successors.has(id);
    const isClear = isAnswer || opener === ' [ multipart' || id === this.#glued;
    // Within a test it is that test's output, and without a colon it may well be prose.
    if (!isClear && (this.#test || !(hasColon || opener))) return false;
    if (!isAnswer) this.#damage('an outcome has no "test" line');
    if (id !== this.#test?.id) this.#start(id, this.#successors.get(id) ?? this.#time);

    this.sawOutcome ||= isClear;
    const tags = [...(this.#test?.tags ?? [])];
    const outcome = { status, testId: id, timestamp: this.#time, tags };
    if (opener) {
      const name = SIMPLE_NAMES[status] ?? 'traceback';
      const parse = opener === ' [' ? simpleDetails(name) : multipartDetails();
      this.#details = { parse, outcome, crlf };
    } else {
      this.#finish(outcome);
    }
    return true;
  }

  #detailsLine(line: Buffer, { parse, outcome, crlf }: Details): void {
    const step = parse(crlf ? withoutCarriageReturn(line) : line);
    if (typeof step === 'object') this.#emit({ testId: outcome.testId, ...step });
    else if (step) this.#finish(outcome);
    if (step !== 'malformed') return;
    this.#damage('the details of a test are malformed');
    this.#directive(line);
  }

  #finish(outcome: Packet): void {
    this.#emit(outcome);
    this.#test = this.#glued = this.#details = undefined;
    if (this.#successors.size > 0) this.#successors.clear();
  }

  #emit(packet: Packet): void {
    this.#decoded.push({ type: 'packet', offset: this.#offset, packet });
  }

  #damage(reason: string): void {
    this.#decoded.push({ type: 'damage', offset: this.#offset, reason });
  }
}
