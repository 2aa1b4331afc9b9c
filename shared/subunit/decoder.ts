import { checksum } from './checksum.js';
import { FieldReader, MalformedPacket } from './fields.js';
import { CHECKSUM_BYTES, FLAGS, MAX_PACKET_BYTES, SIGNATURE, type Packet } from './packet.js';

/** `offset` counts bytes from the start of the stream. */
export type Decoded =
  | { readonly type: 'packet'; readonly offset: number; readonly packet: Packet }
  /** Other output that lay between packets. */
  | { readonly type: 'text'; readonly offset: number; readonly bytes: Buffer }
  /** A broken packet. Decoding resumes at the next whole one. */
  | { readonly type: 'damage'; readonly offset: number; readonly reason: string };

type Candidate =
  | { readonly packet: Packet; readonly length: number }
  | { readonly reason: string; readonly length: number }
  | { readonly needs: number };

/** The signature, the flags and the longest length. No packet is shorter. */
const HEADER_BYTES = 6;

/** How many bytes of a UTF-8 character are still to come after `bytes`, given `owed` before. */
function owedAfter(bytes: Uint8Array, owed: number): number {
  let left = bytes.length > 3 ? 0 : owed;
  for (const byte of bytes.subarray(-3)) {
    if (byte >= 0xc2) left = byte >= 0xf0 ? 3 : byte >= 0xe0 ? 2 : 1;
    else left = byte >= 0x80 ? Math.max(0, left - 1) : 0;
  }
  return left;
}

/** Decodes a subunit v2 stream that arrives in chunks of any size. It never throws. */
export class Decoder {
  #pending: Uint8Array[] = [];
  #pendingBytes = 0;
  #neededBytes = 0;
  /** Of the first pending byte. */
  #offset = 0;
  #owedToCharacter = 0;
  #damaged = false;
  #bytesCheckedInVain = 0;

  write(chunk: Uint8Array): Decoded[] {
    this.#pendingBytes += chunk.length;
    const waiting = this.#pendingBytes < this.#neededBytes;
    this.#pending.push(waiting ? Buffer.from(chunk) : chunk);
    return waiting ? [] : this.#drain(false);
  }

  /** Gives what was held back, and reports a stream that stops inside a packet. */
  end(): Decoded[] {
    return this.#drain(true);
  }

  #drain(atEnd: boolean): Decoded[] {
    const buffer = Buffer.concat(this.#pending);
    const view = new DataView(buffer.buffer, buffer.byteOffset, buffer.length);
    const fields = new FieldReader(buffer);
    const decoded: Decoded[] = [];
    let at = 0;
    this.#neededBytes = 0;

    while (at < buffer.length) {
      if (buffer[at] !== SIGNATURE) {
        at = this.#text(buffer, at, decoded);
        continue;
      }
      const offset = this.#offset + at;
      let candidate = this.#candidate(view, fields, at);
      if ('needs' in candidate) {
        this.#neededBytes = candidate.needs;
        if (!atEnd) break;
        candidate = { reason: 'the stream ends inside a packet', length: 1 };
      }

      if ('packet' in candidate) {
        decoded.push({ type: 'packet', offset, packet: candidate.packet });
        this.#damaged = false;
        this.#owedToCharacter = 0;
      } else if (this.#owedToCharacter > 0) {
        // The signature is also a byte of characters such as "³".
        at = this.#text(buffer, at, decoded);
        continue;
      } else if (!this.#damaged) {
        decoded.push({ type: 'damage', offset, reason: candidate.reason });
        this.#damaged = true;
      }
      at += candidate.length;
    }

    this.#offset += at;
    this.#pending = [buffer.subarray(at)];
    this.#pendingBytes = buffer.length - at;
    return decoded;
  }

  #text(buffer: Buffer, start: number, decoded: Decoded[]): number {
    const next = buffer.indexOf(SIGNATURE, start + 1);
    const end = next < 0 ? buffer.length : next;
    if (this.#damaged) return end;
    const bytes = buffer.subarray(start, end);
    this.#owedToCharacter = owedAfter(bytes, this.#owedToCharacter);
    decoded.push({ type: 'text', offset: this.#offset + start, bytes });
    return end;
  }

  #candidate(view: DataView, fields: FieldReader, start: number): Candidate {
    const available = view.byteLength - start;
    if (available < HEADER_BYTES) return { needs: HEADER_BYTES };
    const flags = view.getUint16(start + 1);
    if ((flags & FLAGS.versionMask) !== FLAGS.version2) {
      return { reason: 'a packet is not of version 2', length: 1 };
    }

    const width = (view.getUint8(start + 3) >> 6) + 1;
    const length = width > 3 ? 0 : (view.getInt32(start + 2) & 0x3fffff) >> (8 * (3 - width));
    if (length < 3 + width + CHECKSUM_BYTES) {
      return { reason: 'a packet has an impossible length', length: 1 };
    }
    if (available < length) return { needs: length };

    // Whole packets may lie inside a false one, so the search goes on from the next byte. Input
    // made of little else would take quadratic time, and long ones are then rejected unread.
    const budget = 16 * (this.#offset + start) + 16 * MAX_PACKET_BYTES;
    if (this.#bytesCheckedInVain + length > budget) {
      return { reason: 'there are too many broken packets', length: 1 };
    }
    const end = start + length - CHECKSUM_BYTES;
    if (checksum(view, start, end) !== view.getInt32(end)) {
      this.#bytesCheckedInVain += length;
      return { reason: 'a packet has the wrong checksum', length: 1 };
    }

    try {
      return { packet: fields.packet(flags, start + 3 + width, end), length };
    } catch (error) {
      if (!(error instanceof MalformedPacket)) throw error;
      this.#owedToCharacter = 0;
      return { reason: error.message, length };
    }
  }
}
