/** Holds the text of a large report in little memory, by deflating it a block at a time. */
import { deflateRawSync, inflateRawSync } from 'node:zlib';

/** So little that it is mostly packed before the garbage collector has to move it. */
const MAX_LOOSE_LENGTH = 2 ** 19;
const BLOCK_LENGTH = 2 ** 15;
const MAX_OPEN_BLOCKS = 16;

/** What the texts of one report share: the blocks, and a limit on what is not yet in one. */
export class Packer {
  readonly #blocks: Buffer[] = [];
  readonly #open = new Map<number, string>();
  #loose: PackedText[] = [];
  #looseLength = 0;

  noteGrowth(text: PackedText, length: number, wasPacked: boolean): void {
    if (wasPacked) this.#loose.push(text);
    this.#looseLength += length;
    if (this.#looseLength >= MAX_LOOSE_LENGTH) this.#pack();
  }

  block(number: number): string {
    let text = this.#open.get(number);
    if (text !== undefined) return text;
    if (this.#open.size === MAX_OPEN_BLOCKS) this.#open.clear();
    text = inflateRawSync(this.#blocks[number] ?? '').toString();
    this.#open.set(number, text);
    return text;
  }

  #pack(): void {
    let block = '';
    for (const text of this.#loose) {
      block += text.moveTo(this.#blocks.length, block.length);
      if (block.length < BLOCK_LENGTH && text !== this.#loose.at(-1)) continue;
      // A copy, since zlib's own buffer has room to spare.
      this.#blocks.push(Buffer.from(deflateRawSync(block, { level: 1 })));
      block = '';
    }
    [this.#loose, this.#looseLength] = [[], 0];
  }
}

export class PackedText {
  readonly #packer: Packer;
  #stretches: { block: number; start: number; end: number }[] | undefined;
  #loose = '';

  constructor(packer: Packer) {
    this.#packer = packer;
  }

  /** Takes well-formed text that is not empty. */
  append(text: string): void {
    const wasPacked = this.#loose === '';
    this.#loose += text;
    this.#packer.noteGrowth(this, text.length, wasPacked);
  }

  /** Gives up what is loose, to be found in this block from now on. */
  moveTo(block: number, start: number): string {
    const text = this.#loose;
    const stretch = { block, start, end: start + text.length };
    if (this.#stretches) this.#stretches.push(stretch);
    else this.#stretches = [stretch];
    this.#loose = '';
    return text;
  }

  /** What was appended at once is never parted. */
  *pieces(): Generator<string> {
    for (const { block, start, end } of this.#stretches ?? []) {
      yield this.#packer.block(block).slice(start, end);
    }
    if (this.#loose) yield this.#loose;
  }
}
