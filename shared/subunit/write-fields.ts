/** The fields of a packet as bytes. Each function writes at an offset, and returns the next one. */
import type { Timestamp } from './packet.js';

export const MAX_NUMBER_BYTES = 4;
/** Up to here a loop beats a call into Node. */
const SHORT_STRING = 100;
const MAX_REMEMBERED_BYTES = 2048;

function isWholeBelow(number: number, limit: number): boolean {
  return Number.isInteger(number) && number >= 0 && number < limit;
}

/** The most that a string can take, since UTF-8 has up to three bytes for a UTF-16 unit. */
export function roomFor(text: string | undefined): number {
  return text === undefined ? 0 : MAX_NUMBER_BYTES + 3 * text.length;
}

/** The top two bits count the bytes that follow the first. */
export function putNumber(view: DataView, at: number, number: number): number {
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

export function putTimestamp(
  view: DataView,
  at: number,
  { seconds, nanoseconds }: Timestamp,
): number {
  if (!isWholeBelow(seconds, 2 ** 32) || !isWholeBelow(nanoseconds, 1e9)) {
    throw new RangeError(`${seconds} s and ${nanoseconds} ns is not a subunit timestamp`);
  }
  view.setUint32(at, seconds);
  return putNumber(view, at + 4, nanoseconds);
}

function putUtf8(view: DataView, start: number, text: string): number {
  if (text.includes('\0') || !text.isWellFormed()) {
    const shown = JSON.stringify(text.slice(0, 100));
    throw new RangeError(`A subunit string holds no NUL or lone surrogate, but ${shown} does`);
  }
  const at = putNumber(view, start, Buffer.byteLength(text));
  return at + Buffer.from(view.buffer, view.byteOffset).write(text, at);
}

export function putString(view: DataView, start: number, text: string): number {
  if (text.length > SHORT_STRING) return putUtf8(view, start, text);
  let at = putNumber(view, start, text.length);
  for (let index = 0; index < text.length; index++) {
    const code = text.charCodeAt(index);
    if (code === 0 || code > 0x7f) return putUtf8(view, start, text);
    view.setUint8(at++, code);
  }
  return at;
}

/** A field that mostly has the value that it had before, whose bytes are then copied. */
export class RepeatedString {
  readonly #view = new DataView(new ArrayBuffer(MAX_REMEMBERED_BYTES));
  #text: string | undefined;
  #length = 0;

  put(view: DataView, at: number, text: string): number {
    if (roomFor(text) > MAX_REMEMBERED_BYTES) return putString(view, at, text);
    const own = this.#view;
    if (text !== this.#text) {
      this.#text = undefined;
      this.#length = putString(own, 0, text);
      this.#text = text;
    }
    // Four bytes at a time, so up to three too many. The packet's checksum has room for those.
    const length = this.#length;
    for (let byte = 0; byte < length; byte += 4)
      view.setInt32(at + byte, own.getInt32(byte, true), true);
    return at + length;
  }
}
