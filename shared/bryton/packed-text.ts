/** Holds the text of a large report in little memory, by deflating it a stretch at a time. */
import { deflateRawSync, inflateRawSync } from 'node:zlib';

const MAX_LOOSE_CHARACTERS = 4 * 2 ** 20;

/** What the texts of one report share: a limit on how much of them all is not yet deflated. */
export class Packer {
  #loose: PackedText[] = [];
  #characters = 0;

  text(): PackedText {
    return new PackedText(this);
  }

  noteGrowth(text: PackedText, characters: number, wasPacked: boolean): void {
    if (wasPacked) this.#loose.push(text);
    this.#characters += characters;
    if (this.#characters < MAX_LOOSE_CHARACTERS) return;
    for (const loose of this.#loose) loose.pack();
    [this.#loose, this.#characters] = [[], 0];
  }
}

export class PackedText {
  readonly #packer: Packer;
  /** As strings, since each of zlib's buffers would keep 16 KiB alive. */
  #packed: string[] | undefined;
  #loose = '';

  constructor(packer: Packer) {
    this.#packer = packer;
  }

  /** Takes well-formed text only. */
  append(text: string): void {
    const wasPacked = this.#loose === '';
    this.#loose += text;
    this.#packer.noteGrowth(this, text.length, wasPacked);
  }

  pack(): void {
    const stretch = deflateRawSync(this.#loose, { level: 1, chunkSize: 1024 }).toString('latin1');
    this.#packed = this.#packed?.concat(stretch) ?? [stretch];
    this.#loose = '';
  }

  /** What was appended at once is never parted. */
  *pieces(): Generator<string> {
    for (const stretch of this.#packed ?? []) {
      yield inflateRawSync(Buffer.from(stretch, 'latin1')).toString();
    }
    if (this.#loose) yield this.#loose;
  }
}
