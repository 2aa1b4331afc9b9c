import type { Timestamp } from './packet.js';

const MAX_NUMBER_BYTES = 4;
/** Up to here a loop beats a call into Node. */
const SHORT_TEXT = 100;
/** `append` copies this many bytes at a time, so every buffer has as many to spare. */
const WORD_BYTES = 4;

function isWholeBelow(number: number, limit: number): boolean {
  return Number.isInteger(number) && number >= 0 && number < limit;
}

function viewOf({ buffer, byteOffset, length }: Buffer): DataView {
  return new DataView(buffer, byteOffset, length);
}

/** Writes the fields of packets, one after another, into a buffer that grows as needed. */
export class FieldWriter {
  /** Where the next field goes. Setting it back takes fields off again. */
  length = 0;
  buffer: Buffer<ArrayBuffer>;
  view: DataView;
  readonly #usualBytes: number;

  constructor(usualBytes: number) {
    this.#usualBytes = usualBytes;
    this.buffer = Buffer.allocUnsafeSlow(usualBytes);
    this.view = viewOf(this.buffer);
  }

  /** Starts again, and lets go of the room that something large took. */
  clear(): this {
    this.length = 0;
    if (this.buffer.length > this.#usualBytes) this.#resize(this.#usualBytes);
    return this;
  }

  /** Leaves room that is filled in later, and returns where it starts. */
  skip(bytes: number): number {
    const at = this.length;
    const needed = at + bytes + WORD_BYTES;
    if (needed > this.buffer.length) this.#resize(Math.max(needed + this.#usualBytes, 2 * at));
    this.length = at + bytes;
    return at;
  }

  number(number: number): this {
    const at = this.skip(MAX_NUMBER_BYTES);
    this.length = this.numberAt(at, number);
    return this;
  }

  /** Returns where the number ends. Its top two bits count the bytes that follow the first. */
  numberAt(at: number, number: number): number {
    const { view } = this;
    if (number < 2 ** 6) {
      view.setUint8(at, number);
      return at + 1;
    }
    if (number < 2 ** 14) {
      view.setUint16(at, 0x4000 | number);
      return at + 2;
    }
    if (number < 2 ** 22) {
      view.setUint8(at, 0x80 | (number >>> 16));
      view.setUint16(at + 1, number);
      return at + 3;
    }
    view.setInt32(at, 0xc000_0000 | number);
    return at + 4;
  }

  timestamp({ seconds, nanoseconds }: Timestamp): this {
    if (!isWholeBelow(seconds, 2 ** 32) || !isWholeBelow(nanoseconds, 1e9)) {
      throw new RangeError(`${seconds} s and ${nanoseconds} ns is not a subunit timestamp`);
    }
    const at = this.skip(4);
    this.view.setUint32(at, seconds);
    return this.number(nanoseconds);
  }

  /** Text with its length before it. */
  string(text: string): this {
    const start = this.length;
    if (this.number(text.length).#tryAscii(text)) return this;
    this.length = start;
    return this.number(Buffer.byteLength(text)).#utf8(text);
  }

  /** A piece of a string. */
  text(text: string): this {
    return this.#tryAscii(text) ? this : this.#utf8(text);
  }

  bytes(bytes: Uint8Array): this {
    const at = this.skip(bytes.length);
    this.buffer.set(bytes, at);
    return this;
  }

  append({ view: source, length }: FieldWriter): this {
    const at = this.skip(length);
    const { view } = this;
    for (let byte = 0; byte < length; byte += WORD_BYTES) {
      view.setInt32(at + byte, source.getInt32(byte, true), true);
    }
    return this;
  }

  #tryAscii(text: string): boolean {
    if (text.length > SHORT_TEXT) return false;
    const at = this.skip(text.length);
    const { view } = this;
    for (let index = 0; index < text.length; index++) {
      const code = text.charCodeAt(index);
      if (code === 0 || code > 0x7f) {
        this.length = at;
        return false;
      }
      view.setUint8(at + index, code);
    }
    return true;
  }

  #utf8(text: string): this {
    if (text.includes('\0') || !text.isWellFormed()) {
      const shown = JSON.stringify(text.slice(0, 100));
      throw new RangeError(`A subunit string holds no NUL or lone surrogate, but ${shown} does`);
    }
    // UTF-8 has up to three bytes for a UTF-16 unit.
    const at = this.skip(3 * text.length);
    this.length = at + this.buffer.write(text, at);
    return this;
  }

  #resize(bytes: number): void {
    const buffer = Buffer.allocUnsafeSlow(bytes);
    this.buffer.copy(buffer, 0, 0, this.length);
    this.buffer = buffer;
    this.view = viewOf(buffer);
  }
}

const USUAL_TEMPLATE_BYTES = 1024;

/** Fields that are encoded once, and copied for as long as their value stays the same. */
export class Template<Value> {
  readonly #fields = new FieldWriter(USUAL_TEMPLATE_BYTES);
  readonly #encode: (fields: FieldWriter, value: Value) => unknown;
  #value: Value | undefined;

  constructor(encode: (fields: FieldWriter, value: Value) => unknown) {
    this.#encode = encode;
  }

  of(value: Value): FieldWriter {
    if (value !== this.#value) {
      // If encoding throws, no value may seem to be held.
      this.#value = undefined;
      this.#encode(this.#fields.clear(), value);
      this.#value = value;
    }
    return this.#fields;
  }
}
