import { checkHeld } from './limits.js';

const NEWLINE = 0x0a;

/** Splits bytes that arrive in chunks into lines, each with its newline. */
export class LineSplitter {
  #partial: Buffer[] = [];
  #partialBytes = 0;

  *write(chunk: Buffer): Generator<Buffer> {
    for (let start = 0; start < chunk.length;) {
      const end = chunk.indexOf(NEWLINE, start) + 1;
      const piece = chunk.subarray(start, end || chunk.length);
      start += piece.length;
      if (end && this.#partialBytes === 0) {
        yield piece;
        continue;
      }
      this.#partial.push(piece);
      this.#partialBytes += piece.length;
      checkHeld(this.#partialBytes, 'a line');
      if (end) yield this.take();
    }
  }

  /** What has come since the last newline. */
  take(): Buffer {
    const line = Buffer.concat(this.#partial);
    this.#partial = [];
    this.#partialBytes = 0;
    return line;
  }
}
