import { checksum } from './checksum.js';
import {
  CHECKSUM_BYTES,
  FLAGS,
  MAX_PACKET_BYTES,
  SIGNATURE,
  STATUSES,
  type Packet,
} from './packet.js';
import {
  MAX_NUMBER_BYTES,
  putNumber,
  putString,
  putTimestamp,
  RepeatedString,
  roomFor,
} from './write-fields.js';

const INITIAL_BYTES = 1 << 16;
const SIGNATURE_AND_FLAGS_BYTES = 3;
/** The length is known last, so the fields go after room for its most common width. */
const ASSUMED_LENGTH_BYTES = 2;
/** The signature, the flags, the length, a timestamp, two counts and the checksum. */
const MAX_FIXED_BYTES = SIGNATURE_AND_FLAGS_BYTES + 5 * MAX_NUMBER_BYTES + CHECKSUM_BYTES;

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

function mostBytesOf({ testId, tags, mimeType, file, routeCode }: Packet): number {
  let bytes = MAX_FIXED_BYTES + roomFor(testId) + roomFor(mimeType) + roomFor(routeCode);
  if (tags) for (const tag of tags) bytes += roomFor(tag);
  return file ? bytes + roomFor(file.name) + file.bytes.length : bytes;
}

function viewOf({ buffer, byteOffset, length }: Buffer): DataView {
  return new DataView(buffer, byteOffset, length);
}

/** Encodes packets one after another into a buffer that it reuses. */
export class PacketWriter {
  #buffer = Buffer.allocUnsafeSlow(INITIAL_BYTES);
  #view = viewOf(this.#buffer);
  #end = 0;
  readonly #testId = new RepeatedString();
  readonly #fileType = new RepeatedString();
  /** The MIME field of a packet without a file. A draft and its result have the same there. */
  readonly #facts = new RepeatedString();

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
    const flags = flagsOf(packet);
    this.#reserve(mostBytesOf(packet));
    const [start, view] = [this.#end, this.#view];
    const lengthAt = start + SIGNATURE_AND_FLAGS_BYTES;
    const fieldsAt = lengthAt + ASSUMED_LENGTH_BYTES;
    const fieldsEnd = this.#putFields(fieldsAt, packet);

    const otherBytes = SIGNATURE_AND_FLAGS_BYTES + fieldsEnd - fieldsAt + CHECKSUM_BYTES;
    const width = otherBytes <= 62 ? 1 : otherBytes <= 16_381 ? 2 : 3;
    const length = otherBytes + width;
    if (length > MAX_PACKET_BYTES) return length - MAX_PACKET_BYTES;

    if (width !== ASSUMED_LENGTH_BYTES)
      this.#buffer.copyWithin(lengthAt + width, fieldsAt, fieldsEnd);
    view.setUint8(start, SIGNATURE);
    view.setUint16(start + 1, flags);
    putNumber(view, lengthAt, length);
    const checksumAt = start + length - CHECKSUM_BYTES;
    view.setInt32(checksumAt, checksum(view, start, checksumAt));
    this.#end = start + length;
    return 0;
  }

  #putFields(
    start: number,
    { timestamp, testId, tags, mimeType, file, routeCode }: Packet,
  ): number {
    const view = this.#view;
    let at = start;
    if (timestamp) at = putTimestamp(view, at, timestamp);
    if (testId !== undefined) at = this.#testId.put(view, at, testId);
    if (tags) {
      at = putNumber(view, at, tags.length);
      for (const tag of tags) at = putString(view, at, tag);
    }
    if (mimeType !== undefined) at = (file ? this.#fileType : this.#facts).put(view, at, mimeType);
    if (file) {
      at = putNumber(view, putString(view, at, file.name), file.bytes.length);
      this.#buffer.set(file.bytes, at);
      at += file.bytes.length;
    }
    return routeCode === undefined ? at : putString(view, at, routeCode);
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
