// Run in a child process with a small heap: `mutate SEED ROUNDS FILE...`. It reads mutants of each
// file into every streaming output, and prints what became of them. Any other error ends it.
import assert from 'node:assert';
import { readFileSync } from 'node:fs';
import { crc32 } from 'node:zlib';
import { JunitReport } from '../../packages/views/junit/report.ts';
import { Subunit1Stream } from '../../packages/views/subunit1.ts';
import { ShowView } from '../../packages/views/terminal/show.ts';
import { Decoder } from '../../shared/subunit/decoder.ts';
import { Unreadable } from '../../shared/subunit/limits.ts';
import { join, read } from './streams.js';

const [seed, rounds, ...files] = process.argv.slice(2);
const TOKENS = [
  '\n',
  ']\n',
  ' [\n',
  '0\r\n',
  'FFFFFFFF\r\n',
  'test: x\n',
  '{',
  '[',
  '"',
  '\\',
  '\0',
];
let state = Number(seed);

function below(limit) {
  state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
  return Math.floor((state / 2 ** 32) * limit);
}

/** Changes a packet and mends its checksum, so that the fields get to be parsed. */
function forge(bytes) {
  const decoded = new Decoder().write(bytes);
  const index = below(decoded.length);
  if (decoded[index]?.type !== 'packet' || !decoded[index + 1]) return bytes;
  const forged = Buffer.from(bytes);
  const packet = forged.subarray(decoded[index].offset, decoded[index + 1].offset);
  packet[1 + below(packet.length - 5)] = below(256);
  packet.writeUInt32BE(crc32(packet.subarray(0, -4)), packet.length - 4);
  return forged;
}

function mutate(bytes) {
  const at = below(bytes.length);
  const [before, after] = [bytes.subarray(0, at), bytes.subarray(at)];
  const mutations = [
    () => before,
    () => forge(forge(bytes)),
    () => join(before, [below(256)], after.subarray(1)),
    () => join(before, after.subarray(below(60))),
    () => join(before, bytes.subarray(below(bytes.length)).subarray(0, 200), after),
    () => join(before, TOKENS[below(TOKENS.length)].repeat(1 + below(2) * below(700)), after),
    () => join(before, [0xb3, 0x20 + below(16), below(256), below(256)], after),
  ];
  return mutations[below(mutations.length)]();
}

async function check(results) {
  const lines = [];
  const v1 = [];
  const screen = { paint: (text) => text, print: (x) => lines.push(...x), status() {}, close() {} };
  const sinks = [
    new ShowView(screen),
    new JunitReport({ write: (pieces) => lines.push(...pieces), close() {} }),
    new Subunit1Stream({ write: (bytes) => v1.push(bytes), close() {} }),
  ];
  for (const sink of sinks) {
    sink.write(results.map((test) => ({ type: 'finished', test })));
    sink.end();
  }
  assert.doesNotMatch(lines.join('').replace(/[\n\t]/g, ''), /\p{Cc}/u);
  const statuses = (list) => list.map(({ status }) => status);
  if (results.length > 0) assert.deepEqual(statuses(await read(join(...v1))), statuses(results));
}

const tally = {};
for (const file of files) {
  const sample = readFileSync(file);
  tally[file] = { read: 0, damaged: 0, refused: 0 };
  for (let round = 0; round < Number(rounds); round++) {
    let bytes = sample;
    for (let count = 1 + below(3); count > 0; count--) bytes = mutate(bytes);
    try {
      const results = await read(bytes, 1 + below(bytes.length));
      await check(results);
      tally[file][results.at(-1)?.entry === 'damage' ? 'damaged' : 'read']++;
    } catch (error) {
      if (!(error instanceof Unreadable)) {
        throw new Error(`A mutant of ${file}: ${bytes.toString('base64')}`, { cause: error });
      }
      tally[file].refused++;
    }
  }
}
console.log(JSON.stringify(tally));
