import { once } from 'node:events';
import { createGunzip } from 'node:zlib';
import type { Damage } from './damage.js';

/** zlib drops the output of the write that fails, so small writes lose little. */
const SLICE_BYTES = 2048;
const TRAILER_BYTES = 8;

/** What may be the trailer goes last and alone, so that a wrong checksum loses nothing. */
function* slices(chunk: Buffer): Generator<Buffer> {
  const body = chunk.subarray(0, -TRAILER_BYTES);
  for (let at = 0; at < body.length; at += SLICE_BYTES) yield body.subarray(at, at + SLICE_BYTES);
  yield chunk.subarray(body.length);
}

/** Yields all that can be unpacked. A pipeline would discard what it had buffered on an error. */
export async function* gunzip(
  chunks: AsyncIterable<Buffer>,
  damage: Damage,
): AsyncGenerator<Buffer> {
  const output: Buffer[] = [];
  const stream = createGunzip().on('data', (chunk: Buffer) => output.push(chunk));
  let fault: string | undefined;
  const closed = once(stream, 'close').catch((error: unknown) => {
    fault = (error as Error).message;
  });
  let size = 0;

  for await (const chunk of chunks) {
    for (const slice of slices(chunk)) {
      size += slice.length;
      if (stream.destroyed) break;
      await new Promise((resolve) => {
        stream.once('close', resolve).write(slice, () => resolve(stream.off('close', resolve)));
      });
      yield* output.splice(0);
    }
    if (stream.destroyed) break;
  }
  stream.end();
  await closed;
  yield* output;
  if (stream.bytesWritten < size) fault ??= 'other data follows';
  if (fault) damage.add(stream.bytesWritten, fault, 'the gzip file');
}
