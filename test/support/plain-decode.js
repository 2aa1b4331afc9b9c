// Stands in for python-subunit where that is not installed. It shares no code with the product.
import assert from 'node:assert';
import { crc32 } from 'node:zlib';

const STATUSES = [null, 'exists', 'inprogress', 'success', 'uxsuccess', 'skip', 'fail', 'xfail'];

export function plainDecode(stream) {
  const packets = [];
  let at = 0;
  const take = (length) => stream.subarray(at, (at += length));
  const number = () => {
    const width = (stream[at] >> 6) + 1;
    return take(width).readUIntBE(0, width) % 2 ** (8 * width - 2);
  };
  const string = () => take(number()).toString();

  while (at < stream.length) {
    const start = at;
    if (stream[at] !== 0xb3) {
      const width = stream[at] >= 0xf0 ? 4 : stream[at] >= 0xe0 ? 3 : stream[at] >= 0xc0 ? 2 : 1;
      packets.push({ id: null, fileName: 'noise', bytes: take(width) });
      continue;
    }
    const flags = take(3).readUInt16BE(1);
    const length = number();
    const field = (flag, read) => (flags & flag ? read() : null);
    packets.push({
      status: STATUSES[flags & 7],
      runnable: Boolean(flags & 0x100),
      eof: Boolean(flags & 0x10),
      microseconds: field(0x200, () => take(4).readUInt32BE() * 1e6 + Math.floor(number() / 1000)),
      id: field(0x800, string),
      tags: field(0x80, () => Array.from({ length: number() }, string).sort()),
      mimeType: field(0x20, string),
      fileName: field(0x40, string),
      bytes: field(0x40, () => take(number())),
      route: field(0x400, string),
    });
    assert.equal(crc32(stream.subarray(start, at)), take(4).readUInt32BE(), `checksum at ${start}`);
    assert.equal(at - start, length, `length at ${start}`);
  }
  return packets;
}
