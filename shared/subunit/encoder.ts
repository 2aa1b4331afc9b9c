import { checksum } from './checksum.js';
import { FieldWriter } from './field-writer.js';
import {
  CHECKSUM_BYTES,
  FLAGS,
  MAX_PACKET_BYTES,
  SIGNATURE,
  STATUSES,
  type Packet,
} from './packet.js';

const USUAL_BYTES = 1 << 16;
const SIGNATURE_AND_FLAGS_BYTES = 3;
/** The length is known last, so the fields go after room for its most common width. */
const ASSUMED_LENGTH_BYTES = 2;

export function statusFlags(status: Packet['status']): number {
  const code = STATUSES.indexOf(status);
  if (code < 0) throw new RangeError(`"${String(status)}" is not a subunit status`);
  return code;
}

function flagsOf(packet: Packet): number {
  return (
    statusFlags(packet.status) |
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

export function putTags(fields: FieldWriter, tags: readonly string[]): void {
  fields.number(tags.length);
  for (const tag of tags) fields.string(tag);
}

export function putFile(fields: FieldWriter, name: string, bytes: Uint8Array): void {
  fields.string(name).number(bytes.length).bytes(bytes);
}

function tooLong(): RangeError {
  return new RangeError(`A subunit packet holds at most ${MAX_PACKET_BYTES} bytes`);
}

/** Encodes packets one after another into a buffer that it reuses. */
export class PacketWriter {
  readonly #fields = new FieldWriter(USUAL_BYTES);
  /** Of the last whole packet. What an error left behind it does not count. */
  #end = 0;

  get length(): number {
    return this.#end;
  }

  /** A file too large for one packet is split, with the status and the tags on its last part. */
  packet(packet: Packet): void {
    const { timestamp, testId, tags, mimeType, file, routeCode } = packet;
    const fields = this.open(flagsOf(packet));
    if (timestamp) fields.timestamp(timestamp);
    if (testId !== undefined) fields.string(testId);
    if (tags) putTags(fields, tags);
    if (mimeType !== undefined) fields.string(mimeType);
    if (file) putFile(fields, file.name, file.bytes);
    if (routeCode !== undefined) fields.string(routeCode);

    const excess = this.#tryToClose();
    if (excess === 0) return;
    const room = (file?.bytes.length ?? 0) - excess;
    if (!file || room <= 0) throw tooLong();

    let { bytes } = file;
    for (; bytes.length > room; bytes = bytes.subarray(room)) {
      const part = { name: file.name, bytes: bytes.subarray(0, room) };
      this.packet({ ...packet, status: undefined, tags: undefined, eof: false, file: part });
    }
    this.packet({ ...packet, file: { name: file.name, bytes } });
  }

  /** Begins a packet whose fields the caller writes, in the order of `packet`, and then closes. */
  open(flags: number): FieldWriter {
    const fields = this.#fields;
    fields.length = this.#end;
    const start = fields.skip(SIGNATURE_AND_FLAGS_BYTES + ASSUMED_LENGTH_BYTES);
    fields.view.setUint8(start, SIGNATURE);
    fields.view.setUint16(start + 1, FLAGS.version2 | flags);
    return fields;
  }

  close(): void {
    if (this.#tryToClose() > 0) throw tooLong();
  }

  /** Whole packets that were encoded earlier. */
  bytes(bytes: Uint8Array): void {
    this.#fields.length = this.#end;
    this.#end = this.#fields.bytes(bytes).length;
  }

  /** All that was written since the last call. The next write overwrites it. */
  take(): Uint8Array {
    // A plain view is quicker to make than a Buffer, and there is one for every write.
    const written = new Uint8Array(this.#fields.view.buffer, 0, this.#end);
    this.#fields.clear();
    this.#end = 0;
    return written;
  }

  /** Completes the open packet and returns 0, or drops it and returns how much too long it is. */
  #tryToClose(): number {
    const fields = this.#fields;
    const start = this.#end;
    const lengthAt = start + SIGNATURE_AND_FLAGS_BYTES;
    const fieldsAt = lengthAt + ASSUMED_LENGTH_BYTES;
    // One more than the checksum needs, in case the length is wider than assumed.
    const fieldsEnd = fields.skip(1 + CHECKSUM_BYTES);

    const otherBytes = SIGNATURE_AND_FLAGS_BYTES + fieldsEnd - fieldsAt + CHECKSUM_BYTES;
    const width = otherBytes <= 62 ? 1 : otherBytes <= 16_381 ? 2 : 3;
    const length = otherBytes + width;
    if (length > MAX_PACKET_BYTES) return length - MAX_PACKET_BYTES;

    if (width !== ASSUMED_LENGTH_BYTES) {
      fields.buffer.copyWithin(lengthAt + width, fieldsAt, fieldsEnd);
    }
    fields.numberAt(lengthAt, length);
    const checksumAt = start + length - CHECKSUM_BYTES;
    fields.view.setInt32(checksumAt, checksum(fields.view, start, checksumAt));
    this.#end = start + length;
    return 0;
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
