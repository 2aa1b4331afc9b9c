/** Room for the marker, so that the whole stays within the limit. */
const MARKER_BYTES = 64;

function isContinuation(byte: number | undefined): boolean {
  return byte !== undefined && (byte & 0xc0) === 0x80;
}

/** Collects text of any length in bounded memory, keeping its head and its tail. */
export class BoundedText {
  readonly #limit: number;
  /** Grows up to the limit. From then on its second half is a ring that holds the tail. */
  #buffer = Buffer.alloc(0);
  #total = 0;

  constructor(limit: number) {
    this.#limit = limit;
  }

  /** Takes valid UTF-8 only: replacement characters would grow the text past the limit. */
  append(text: string): void {
    let bytes = Buffer.from(text);
    this.#reserve(Math.min(this.#limit, this.#total + bytes.length));
    while (bytes.length > 0) {
      const copied = bytes.copy(this.#buffer, this.#position());
      this.#total += copied;
      bytes = bytes.subarray(copied);
    }
  }

  toString(): string {
    if (this.#total <= this.#limit) return this.#buffer.toString('utf8', 0, this.#total);

    const half = this.#limit >> 1;
    const position = this.#position();
    const tail = Buffer.concat([
      this.#buffer.subarray(position),
      this.#buffer.subarray(half, position),
    ]);
    let headEnd = half - MARKER_BYTES;
    while (isContinuation(this.#buffer[headEnd])) headEnd--;
    let tailStart = 0;
    while (isContinuation(tail[tailStart])) tailStart++;

    const omitted = this.#total - headEnd - (tail.length - tailStart);
    const head = this.#buffer.toString('utf8', 0, headEnd);
    return `${head}\n[... ${omitted} bytes omitted ...]\n${tail.toString('utf8', tailStart)}`;
  }

  #position(): number {
    if (this.#total < this.#limit) return this.#total;
    const half = this.#limit >> 1;
    return half + ((this.#total - half) % (this.#limit - half));
  }

  #reserve(size: number): void {
    if (size <= this.#buffer.length) return;
    const grown = Buffer.allocUnsafe(Math.min(this.#limit, Math.max(size, this.#total * 2)));
    this.#buffer.copy(grown);
    this.#buffer = grown;
  }
}

export function boundText(text: string, limit: number): string {
  if (text.length * 3 <= limit) return text;
  const bounded = new BoundedText(limit);
  bounded.append(text);
  return bounded.toString();
}
