import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { interruptedResult, interruptedText, KILLED } from '../../shared/model/unfinished.js';
import { PacketWriter } from '../../shared/subunit/encoder.js';
import { Decoder, encode } from '../../shared/subunit/index.js';
import { writeResult } from '../../shared/subunit/write-events.js';
import { plainDecode } from '../support/plain-decode.js';
import { needs } from '../support/programs.js';
import { pythonDecode, pythonEncode } from '../support/python-subunit.js';

const SEED = { seed: 2026, numRuns: 200 };
const STATUSES = ['exists', 'inprogress', 'success', 'uxsuccess', 'skip', 'fail', 'xfail'];
const MAX_PACKET_BYTES = 4_194_303;

const text = fc.string({ unit: 'binary', minLength: 1 }).filter((x) => !x.includes('\0'));
const packets = fc.record(
  {
    status: fc.constantFrom(...STATUSES),
    testId: text,
    runnable: fc.boolean(),
    eof: fc.boolean(),
    // Python keeps microseconds, and holds tags in a set, so one tag is all that has an order.
    timestamp: fc.record({
      seconds: fc.integer({ min: 0, max: 2 ** 32 - 1 }),
      nanoseconds: fc.nat(999_999).map((micro) => micro * 1000),
    }),
    tags: fc.tuple(text),
    mimeType: text,
    file: fc.record({ name: text, bytes: fc.uint8Array({ maxLength: 200 }).map(Buffer.from) }),
    routeCode: text,
  },
  { requiredKeys: ['runnable', 'eof'] },
);

function forPython({ testId, timestamp, file, routeCode, ...rest }) {
  const microseconds = timestamp && timestamp.seconds * 1e6 + timestamp.nanoseconds / 1000;
  const named = { id: testId, fileName: file?.name, bytes: file?.bytes, route: routeCode };
  return { ...rest, ...named, microseconds };
}

function decodeAll(...chunks) {
  const decoder = new Decoder();
  return [...chunks.flatMap((chunk) => decoder.write(chunk)), ...decoder.end()];
}

function split(bytes, cuts) {
  const at = [0, ...cuts.map((cut) => cut % (bytes.length + 1)).sort((a, b) => a - b)];
  return at.map((start, index) => bytes.subarray(start, at[index + 1]));
}

function withFile(size) {
  return { testId: 't', file: { name: 'f', bytes: Buffer.alloc(size, 'abc\xb3', 'latin1') } };
}

describe('the encoder', () => {
  test('writes the example of the specification', () => {
    const hex = encode({ status: 'exists', testId: 'foo' }).toString('hex');
    expect(hex).toBe('b329010c03666f6f08555f1b');
  });

  test.for([
    [{ testId: 'a\0b' }, /NUL/],
    [{ mimeType: 'abc\0' }, /NUL/],
    [{ testId: 'a\ud800' }, /surrogate/],
    [{ status: 'passed' }, /"passed" is not a subunit status/],
    [{ timestamp: { seconds: -1, nanoseconds: 0 } }, /timestamp/],
    [{ testId: 'x'.repeat(MAX_PACKET_BYTES) }, /at most 4194303 bytes/],
  ])('refuses what no reader could take (%#), and goes on', ([packet, message]) => {
    expect(() => encode(packet)).toThrow(message);
    expect(encode({ status: 'exists', testId: 'foo' })).toHaveLength(12);
  });

  test('a result takes nothing from the templates of those before it, even after a refusal', () => {
    const refused = 'abc\0';
    const word = fc.constantFrom('a', 'abcde', 'é€', '"', '€'.repeat(400), 'x'.repeat(17_000));
    const start = fc.record(
      {
        id: fc.oneof(word, fc.constant(refused)),
        tags: fc.subarray(['slow', 'worker-0']),
        start: fc.integer({ min: 0, max: 2e12 }),
        route: word,
        place: fc.record({ file: word, titles: fc.array(word, { maxLength: 2 }) }),
      },
      { requiredKeys: ['id', 'tags', 'start'] },
    );
    const property = fc.property(fc.array(start), (starts) => {
      const writer = new PacketWriter();
      for (const test of starts) {
        const write = () => writeResult(writer, interruptedResult(test, KILLED));
        if (test.id === refused) expect(write).toThrow(/NUL/);
        else write();
      }
      const expected = starts.flatMap(({ id, route = null, tags, start, place }) => {
        if (id === refused) return [];
        const mimeType = place ? `x-testwire/1;${JSON.stringify(place)}` : null;
        return [
          { id, route, status: 'inprogress', microseconds: start * 1000 },
          { id, route, fileName: 'traceback', bytes: Buffer.from(interruptedText(KILLED)) },
          { id, route, status: 'fail', tags: ['interrupted', ...tags], mimeType },
        ];
      });
      expect(plainDecode(Buffer.from(writer.take()))).toMatchObject(expected);
    });
    fc.assert(property, SEED);
  });
});

describe('the decoder', () => {
  test('gives back any packets, however the bytes are cut up', () => {
    const property = fc.property(fc.array(packets), fc.array(fc.nat()), (sent, cuts) => {
      const decoded = decodeAll(...split(Buffer.concat(sent.map(encode)), cuts));
      expect(decoded.map(({ packet }) => packet)).toEqual(sent);
    });
    fc.assert(property, SEED);
  });

  test('keeps apart packets and the text around them', () => {
    const noise = fc.string({ unit: fc.constantFrom('a', '\n', '³', '😳', 'ೳ', ' ') });
    const property = fc.property(noise, packets, noise, fc.array(fc.nat()), (a, sent, b, cuts) => {
      const stream = Buffer.concat([Buffer.from(a), encode(sent), Buffer.from(b)]);
      const decoded = decodeAll(...split(stream, cuts));
      const others = decoded.filter(({ type }) => type !== 'text');
      expect(others).toEqual([{ type: 'packet', offset: Buffer.byteLength(a), packet: sent }]);
      expect(Buffer.concat(decoded.flatMap(({ bytes }) => bytes ?? [])).toString()).toBe(a + b);
    });
    fc.assert(property, SEED);
  });

  test('reports a changed byte at its packet, and reads the next', () => {
    const [before, after] = ['before', 'after'].map((testId) => encode({ testId }));
    const property = fc.property(
      packets,
      fc.nat(),
      fc.integer({ min: 1, max: 255 }),
      (x, n, by) => {
        const broken = encode(x);
        broken[1 + (n % (broken.length - 1))] ^= by;
        expect(decodeAll(Buffer.concat([before, broken, after]))).toMatchObject([
          { packet: { testId: 'before' } },
          { type: 'damage', offset: before.length },
          { packet: { testId: 'after' } },
        ]);
      },
    );
    fc.assert(property, SEED);
  });

  test('reports a stream that stops inside a packet', () => {
    const whole = encode({ status: 'success', testId: 'cut' });
    for (let length = 1; length < whole.length; length++) {
      expect(decodeAll(whole.subarray(0, length))).toMatchObject([{ type: 'damage', offset: 0 }]);
    }
  });
});

describe('beside python-subunit', () => {
  test('random packets are the same, byte for byte', async (context) => {
    needs(context, 'subunit');
    const sent = fc.sample(packets, { ...SEED, numRuns: 1000 });
    const theirs = await pythonEncode(sent.map(forPython));
    expect(Buffer.concat(sent.map(encode)).toString('hex')).toBe(theirs.toString('hex'));
    expect(decodeAll(theirs).map(({ packet }) => packet)).toEqual(sent);
  });

  // The length counts itself: one byte holds 62 others, two hold 16,381 and three 4,194,300.
  test.for([
    [50, 63],
    [51, 65],
    [16_368, 16_383],
    [16_369, 16_385],
    [4_194_286, MAX_PACKET_BYTES],
  ])('a file of %i bytes makes the same packet of %i', async ([size, length], context) => {
    needs(context, 'subunit');
    const packet = withFile(size);
    const [ours, theirs] = [encode(packet), await pythonEncode([forPython(packet)])];
    expect(ours).toHaveLength(length);
    expect(ours.equals(theirs)).toBe(true);
    expect((await pythonDecode(ours))[0].bytes.equals(packet.file.bytes)).toBe(true);
    expect(decodeAll(theirs)[0].packet.file.bytes.equals(packet.file.bytes)).toBe(true);
  });

  test('one byte more is refused there, and split here', async (context) => {
    needs(context, 'subunit');
    const packet = { ...withFile(4_194_287), status: 'fail', eof: true };
    await expect(pythonEncode([forPython(packet)])).rejects.toThrow(/too long/i);
    const parts = await pythonDecode(encode(packet));
    expect(parts.map(({ status, eof }) => [status, eof])).toEqual([
      [null, false],
      ['fail', true],
    ]);
    expect(Buffer.concat(parts.map(({ bytes }) => bytes)).equals(packet.file.bytes)).toBe(true);
  });
});
