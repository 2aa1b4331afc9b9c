import { crc32 } from 'node:zlib';

/** Up to here a loop beats a call into Node, and most packets are shorter. */
const SHORT_PACKET = 200;

/** Four tables of 256, for a byte that has 0, 1, 2 or 3 more after it. */
const TABLES = new Int32Array(1024);
const at = (index: number): number => TABLES[index] ?? 0;

for (let index = 0; index < TABLES.length; index++) {
  let crc = index < 256 ? index : at(index - 256);
  for (let bit = 0; bit < 8; bit++) crc = crc & 1 ? 0xedb88320 ^ (crc >>> 1) : crc >>> 1;
  TABLES[index] = crc;
}

/** The CRC-32 of the bytes from `start` to `end`, as a signed number. */
export function checksum(view: DataView, start: number, end: number): number {
  if (end - start > SHORT_PACKET) {
    return crc32(new Uint8Array(view.buffer, view.byteOffset + start, end - start)) | 0;
  }
  let crc = -1;
  let next = start;
  for (; next + 4 <= end; next += 4) {
    crc ^= view.getInt32(next, true);
    crc =
      at(768 + (crc & 0xff)) ^
      at(512 + ((crc >>> 8) & 0xff)) ^
      at(256 + ((crc >>> 16) & 0xff)) ^
      at(crc >>> 24);
  }
  for (; next < end; next++) crc = at((crc ^ view.getUint8(next)) & 0xff) ^ (crc >>> 8);
  return ~crc;
}
