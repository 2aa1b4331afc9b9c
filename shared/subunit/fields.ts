/** Reads the fields of packets whose length and checksum are known to be right. */
import { isUtf8 } from 'node:buffer';
import { FLAGS, STATUSES, type Packet, type Timestamp } from './packet.js';

export class MalformedPacket extends Error {}

/** Ids, tags and names recur, and comparing one with its bytes is cheaper than decoding it. */
const recentStrings = new Array<string>(256).fill('');

function isAsciiFor(text: string, buffer: Buffer, start: number): boolean {
  for (let index = text.length - 1; index >= 0; index--) {
    const code = text.charCodeAt(index);
    if (code !== buffer[start + index] || code > 0x7f) return false;
  }
  return true;
}

export class FieldReader {
  readonly #buffer: Buffer;
  #at = 0;
  #end = 0;

  constructor(buffer: Buffer) {
    this.#buffer = buffer;
  }

  packet(flags: number, start: number, end: number): Packet {
    this.#at = start;
    this.#end = end;
    // The properties are in the order of the fields on the wire.
    return {
      status: STATUSES[flags & FLAGS.statusMask],
      runnable: (flags & FLAGS.runnable) !== 0,
      eof: (flags & FLAGS.eof) !== 0,
      timestamp: flags & FLAGS.timestamp ? this.#timestamp() : undefined,
      testId: flags & FLAGS.testId ? this.#string() : undefined,
      tags: flags & FLAGS.tags ? this.#strings() : undefined,
      mimeType: flags & FLAGS.mimeType ? this.#string() : undefined,
      file: flags & FLAGS.file ? { name: this.#string(), bytes: this.#bytes() } : undefined,
      routeCode: flags & FLAGS.routeCode ? this.#string() : undefined,
    };
  }

  /** Steps over `length` bytes, and returns where they start. */
  #advance(length: number): number {
    const start = this.#at;
    this.#at += length;
    if (this.#at > this.#end) throw new MalformedPacket('a field runs past the end of its packet');
    return start;
  }

  #number(): number {
    const first = this.#buffer[this.#advance(1)] ?? 0;
    let number = first & 0x3f;
    for (let further = first >> 6; further > 0; further--) {
      number = (number << 8) | (this.#buffer[this.#advance(1)] ?? 0);
    }
    return number;
  }

  #timestamp(): Timestamp {
    return { seconds: this.#buffer.readUInt32BE(this.#advance(4)), nanoseconds: this.#number() };
  }

  #string(): string {
    const length = this.#number();
    const start = this.#advance(length);
    const slot = (length * 31 + (this.#buffer[this.#at - 1] ?? 0)) & 0xff;
    const recent = recentStrings[slot];
    if (recent?.length === length && isAsciiFor(recent, this.#buffer, start)) return recent;

    const text = this.#buffer.toString(undefined, start, this.#at);
    const suspect = text.includes('\ufffd') && !isUtf8(this.#buffer.subarray(start, this.#at));
    if (suspect || text.includes('\0')) {
      throw new MalformedPacket('a string holds NUL or is not UTF-8');
    }
    recentStrings[slot] = text;
    return text;
  }

  #strings(): string[] {
    const strings: string[] = [];
    for (let count = this.#number(); count > 0; count--) strings.push(this.#string());
    return strings;
  }

  /** A copy, so that it neither keeps the input alive nor changes with it. */
  #bytes(): Buffer {
    const start = this.#advance(this.#number());
    return Buffer.from(this.#buffer.subarray(start, this.#at));
  }
}
