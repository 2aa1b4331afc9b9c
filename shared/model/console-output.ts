import { StringDecoder } from 'node:string_decoder';
import { BoundedText } from './bounded-text.js';
import { plainText } from './text.js';

/** Text that arrives in pieces, which may end mid-character or not be UTF-8 at all. */
export class ConsoleOutput {
  readonly #decoder = new StringDecoder('utf8');
  readonly #text: BoundedText;

  constructor(limit: number) {
    this.#text = new BoundedText(limit);
  }

  append(chunk: string | Uint8Array): void {
    this.#text.append(typeof chunk === 'string' ? chunk : this.#decoder.write(chunk));
  }

  toString(): string {
    this.#text.append(this.#decoder.end());
    return plainText(this.#text.toString());
  }
}
