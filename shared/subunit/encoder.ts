import { checksum } from './checksum.js';
import {
  CHECKSUM_BYTES,
  FLAGS,
  MAX_PACKET_BYTES,
  SIGNATURE,
  STATUSES,
  type Packet,
  type Timestamp,
} from './packet.js';

const INITIAL_BYTES = 1 << 16;
const SIGNATURE_AND_FLAGS_BYTES = 3;
/** The length is known last, so the fields go after room for its most common width. */
const ASSUMED_LENGTH_BYTES = 2;
/** Up to here a loop beats a call into Node. */
const SHORT_STRING = 100;

function widthOf(number: number): number {
  return number < 2 ** 6 ? 1 : number < 2 ** 14 ? 2 : number < 2 ** 22 ? 3 : 4;
}

function flagsOf(packet: Packet): number {
  const status = STATUSES.indexOf(packet.status);
  if (status < 0) throw new RangeError(`"${String(packet.status)}" is not a subunit status`);
  return (
    FLAGS.version2 |
    status |
    (packet.testId === undefined ? 0 : FLAGS.testId) |
    (packet.routeCode === undefined ? 0 : FLAGS.routeCode) |
    (packet.timestamp ? FLAGS.timestamp : 0) |
    (packet.runnable === false ? 0 : FLAGS.runnable) |
    (packet.tags ? FLAGS.tags : 0) |
    (packet.file ? FLAGS.file : 0) |
    (packet.mimeType === undefined ? 0 : FLAGS.mimeType) |
    (packet.eof ? FLAGS.eof : 0)
  );
}

function isWholeBelow(number: number, limit: number): boolean {
  return Number.isInteger(number) && number >= 0 && number < limit;
}

function viewOf({ buffer, byteOffset, length }: Buffer): DataView {
  return new DataView(buffer, byteOffset, length);
}

/** Encodes packets one after another into a buffer that it reuses. */
export class PacketWriter {
  #buffer = Buffer.allocUnsafeSlow(INITIAL_BYTES);
  #view = viewOf(this.#buffer);
  #end = 0;

  get length(): number {
    return this.#end;
  }

  /** A file too large for one packet is split, with the status and the tags on its last part. */
  packet(packet: Packet): void {
    const { file } = packet;
    const excess = this.#tryPacket(packet);
    if (excess === 0) return;
    const room = (file?.bytes.length ?? 0) - excess;
    if (!file || room <= 0) {
      throw new RangeError(`A subunit packet holds at most ${MAX_PACKET_BYTES} bytes`);
    }

    let { bytes } = file;
    for (; bytes.length > room; bytes = bytes.subarray(room)) {
      const part = { name: file.name, bytes: bytes.subarray(0, room) };
      this.packet({ ...packet, status: undefined, tags: undefined, eof: false, file: part });
    }
    this.packet({ ...packet, file: { name: file.name, bytes } });
  }

  bytes(bytes: Uint8Array): void {
    this.#reserve(bytes.length);
    this.#buffer.set(bytes, this.#end);
    this.#end += bytes.length;
  }

  /** All that was written since the last call. The next write overwrites it. */
  take(): Uint8Array {
    // A plain view is quicker to make than a Buffer, and there is one for every write.
    const written = new Uint8Array(this.#buffer.buffer, 0, this.#end);
    if (this.#buffer.length > INITIAL_BYTES) this.#use(Buffer.allocUnsafeSlow(INITIAL_BYTES));
    this.#end = 0;
    return written;
  }

  /** Writes the packet and returns 0, or writes nothing and returns how much too long it is. */
  #tryPacket(packet: Packet): number {
    const start = this.#end;
    const flags = flagsOf(packet);
    const lengthAt = start + SIGNATURE_AND_FLAGS_BYTES;
    const fieldsAt = lengthAt + ASSUMED_LENGTH_BYTES;
    this.#reserve(fieldsAt - start);
    this.#end = fieldsAt;
    this.#fields(packet);

    const fieldBytes = this.#end - fieldsAt;
    const otherBytes = SIGNATURE_AND_FLAGS_BYTES + fieldBytes + CHECKSUM_BYTES;
    const width = otherBytes <= 62 ? 1 : otherBytes <= 16_381 ? 2 : 3;
    const length = otherBytes + width;
    if (length > MAX_PACKET_BYTES) {
      this.#end = start;
      return length - MAX_PACKET_BYTES;
    }

    this.#reserve(1 + CHECKSUM_BYTES);
    const buffer = this.#buffer;
    if (width !== ASSUMED_LENGTH_BYTES) buffer.copyWithin(lengthAt + width, fieldsAt, this.#end);
    buffer[start] = SIGNATURE;
    buffer[start + 1] = flags >> 8;
    buffer[start + 2] = flags;
    this.#numberAt(lengthAt, length);
    const checksumAt = start + length - CHECKSUM_BYTES;
    this.#view.setInt32(checksumAt, checksum(this.#view, start, checksumAt));
    this.#end = start + length;
    return 0;
  }

  #fields({ timestamp, testId, tags, mimeType, file, routeCode }: Packet): void {
    if (timestamp) this.#timestamp(timestamp);
    if (testId !== undefined) this.#string(testId);
    if (tags) {
      this.#number(tags.length);
      for (const tag of tags) this.#string(tag);
    }
    if (mimeType !== undefined) this.#string(mimeType);
    if (file) {
      this.#string(file.name);
      this.#number(file.bytes.length);
      this.bytes(file.bytes);
    }
    if (routeCode !== undefined) this.#string(routeCode);
  }

  #timestamp({ seconds, nanoseconds }: Timestamp): void {
    if (!isWholeBelow(seconds, 2 ** 32) || !isWholeBelow(nanoseconds, 1e9)) {
      throw new RangeError(`${seconds} s and ${nanoseconds} ns is not a subunit timestamp`);
    }
    this.#reserve(4);
    this.#view.setUint32(this.#end, seconds);
    this.#end += 4;
    this.#number(nanoseconds);
  }

  #string(text: string): void {
    if (text.length <= SHORT_STRING && this.#tryAscii(text)) return;
    if (text.includes('\0') || !text.isWellFormed()) {
      const shown = JSON.stringify(text.slice(0, 100));
      throw new RangeError(`A subunit string holds no NUL or lone surrogate, but ${shown} does`);
    }
    const length = Buffer.byteLength(text);
    this.#number(length);
    this.#reserve(length);
    this.#end += this.#buffer.write(text, this.#end);
  }

  #tryAscii(text: string): boolean {
    this.#reserve(2 + text.length);
    const buffer = this.#buffer;
    let at = this.#numberAt(this.#end, text.length);
    for (let index = 0; index < text.length; index++) {
      const code = text.charCodeAt(index);
      if (code === 0 || code > 0x7f) return false;
      buffer[at++] = code;
    }
    this.#end = at;
    return true;
  }

  #number(number: number): void {
    this.#reserve(4);
    this.#end = this.#numberAt(this.#end, number);
  }

  /** The top two bits count the bytes that follow the first. */
  #numberAt(position: number, number: number): number {
    const further = widthOf(number) - 1;
    let at = position;
    this.#buffer[at++] = (further << 6) | (number >>> (8 * further));
    for (let byte = further - 1; byte >= 0; byte--) this.#buffer[at++] = number >>> (8 * byte);
    return at;
  }

  #reserve(bytes: number): void {
    const needed = this.#end + bytes;
    if (needed <= this.#buffer.length) return;
    const grown = Buffer.allocUnsafeSlow(Math.max(needed + INITIAL_BYTES, this.#end * 2));
    this.#buffer.copy(grown, 0, 0, this.#end);
    this.#use(grown);
  }

  #use(buffer: Buffer<ArrayBuffer>): void {
    this.#buffer = buffer;
    this.#view = viewOf(buffer);
  }
}

let sharedWriter: PacketWriter | undefined;

/** The bytes of one packet, or of several if its file is too large for one. */
export function encode(packet: Packet): Buffer {
  sharedWriter ??= new PacketWriter();
  try {
    sharedWriter.packet(packet);
  } catch (error) {
    sharedWriter.take();
    throw error;
  }
  const written = sharedWriter.take();
  const copy = Buffer.allocUnsafe(written.length);
  copy.set(written);
  return copy;
}
