/** The content of an input: unpacked, and if it is UTF-16 text, turned into UTF-8. */
import { createReadStream } from 'node:fs';
import type { Damage } from './damage.js';
import { gunzip } from './gunzip.js';

type Chunks = AsyncIterable<Buffer>;

const HEAD_BYTES = 8;

/** The first bytes, and the whole again. */
async function peek(chunks: Chunks): Promise<[head: Buffer, whole: Chunks]> {
  const iterator = chunks[Symbol.asyncIterator]();
  let first = Buffer.alloc(0);
  while (first.length < HEAD_BYTES) {
    const next = await iterator.next();
    if (next.done) break;
    first = Buffer.concat([first, next.value]);
  }
  async function* whole(): Chunks {
    try {
      if (first.length > 0) yield first;
      yield* { [Symbol.asyncIterator]: () => iterator };
    } finally {
      await iterator.return?.();
    }
  }
  return [first.subarray(0, HEAD_BYTES), whole()];
}

/** Packets hold NUL bytes too, so without a byte-order mark it takes a regular run of them. */
function utf16Encoding(head: Buffer): string | undefined {
  const hex = head.toString('hex');
  if (/^fffe|^((?!00)..00){4}/.test(hex)) return 'utf-16le';
  return /^feff|^(00(?!00)..){4}/.test(hex) ? 'utf-16be' : undefined;
}

async function* transcode(chunks: Chunks, encoding: string): Chunks {
  const decoder = new TextDecoder(encoding);
  for await (const chunk of chunks) yield Buffer.from(decoder.decode(chunk, { stream: true }));
  yield Buffer.from(decoder.decode());
}

/** `file` is a path, or `-` for stdin. */
export async function openContent(file: string, damage: Damage): Promise<Chunks> {
  let [head, chunks] = await peek(file === '-' ? process.stdin : createReadStream(file));
  if (head[0] === 0x1f && head[1] === 0x8b) {
    damage.layer = 'the unpacked data';
    [head, chunks] = await peek(gunzip(chunks, damage));
  }
  const encoding = utf16Encoding(head);
  if (!encoding) return chunks;
  damage.layer = 'the text as UTF-8';
  return transcode(chunks, encoding);
}
