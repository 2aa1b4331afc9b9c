/** Decodes XML and TAP as they arrive, whatever mix of encodings their writers left in them. */
import { isUtf8 } from 'node:buffer';
import { checkHeld } from '../../../shared/subunit/limits.js';

/** No encoding that a report may have uses these bytes within a character. */
const [NEWLINE, TAG_END] = [0x0a, 0x3e];
const PIECE = /[^\n>]+|[\n>]+/g;

function decoderFor(label: string | undefined): TextDecoder {
  try {
    const decoder = new TextDecoder(label);
    if (!decoder.encoding.startsWith('utf-')) return decoder;
  } catch {
    // A name that Node does not know is as good as none.
  }
  return new TextDecoder('windows-1252');
}

/**
 * Each line or tag is UTF-8 if it can be, and else in the `declared` encoding or Latin-1. So stray
 * bytes in what one test printed do not change the name of another.
 */
export class MixedDecoder {
  readonly #fallback: TextDecoder;
  #held: Buffer[] = [];
  #heldBytes = 0;

  constructor(declared?: string) {
    this.#fallback = decoderFor(declared);
  }

  write(chunk: Buffer): string {
    const end = Math.max(chunk.lastIndexOf(NEWLINE), chunk.lastIndexOf(TAG_END)) + 1;
    let text = '';
    if (end > 0) {
      this.#held.push(chunk.subarray(0, end));
      text = this.end();
    }
    this.#held.push(chunk.subarray(end));
    checkHeld((this.#heldBytes += chunk.length - end), 'a line');
    return text;
  }

  end(): string {
    const bytes = Buffer.concat(this.#held);
    [this.#held, this.#heldBytes] = [[], 0];
    if (isUtf8(bytes)) return bytes.toString();
    return bytes.toString('latin1').replace(PIECE, (piece) => {
      const own = Buffer.from(piece, 'latin1');
      return isUtf8(own) ? own.toString() : this.#fallback.decode(own);
    });
  }
}
