import { crc32 } from 'node:zlib';

/** Up to here a loop beats a call into Node, and most packets are shorter. */
const SHORT_PACKET = 400;

/** Eight tables of 256, for a byte that has from none to seven more after it. */
const TABLES = new Int32Array(8 * 256);
const at = (index: number): number => TABLES[index] ?? 0;

for (let index = 0; index < TABLES.length; index++) {
  let crc = index < 256 ? index : at(index - 256);
  for (let bit = 0; bit < 8; bit++) crc = crc & 1 ? 0xedb88320 ^ (crc >>> 1) : crc >>> 1;
  TABLES[index] = crc;
}

/** What four bytes add to the checksum, if `after` more follow them. */
function ofWord(word: number, after: number): number {
  const table = after * 256;
  return (
    at(table + 768 + (word & 0xff)) ^
    at(table + 512 + ((word >>> 8) & 0xff)) ^
    at(table + 256 + ((word >>> 16) & 0xff)) ^
    at(table + (word >>> 24))
  );
}

/** The CRC-32 of the bytes from `start` to `end`, as a signed number. */
export function checksum(view: DataView, start: number, end: number): number {
  if (end - start > SHORT_PACKET) {
    return crc32(new Uint8Array(view.buffer, view.byteOffset + start, end - start)) | 0;
  }
  let crc = -1;
  let next = start;
  for (; next + 8 <= end; next += 8) {
    crc = ofWord(crc ^ view.getInt32(next, true), 4) ^ ofWord(view.getInt32(next + 4, true), 0);
  }
  for (; next < end; next++) crc = at((crc ^ view.getUint8(next)) & 0xff) ^ (crc >>> 8);
  return ~crc;
}
