const SLOT = 3;

/** Numbers strings by 64-bit hashes. A `Map` of a million ids would take five times the room. */
export class Fingerprints {
  size = 0;
  /** Open addressing. A slot holds two halves of a hash, and its number plus one, or 0 if free. */
  #slots = new Int32Array(SLOT << 11);

  /** Returns whether the text is new. */
  add(text: string): boolean {
    const known = this.size;
    return this.numberOf(text) === known;
  }

  /** Texts are numbered from 0, as they are first met. */
  numberOf(text: string): number {
    let [low, high] = [0x1b873593, text.length];
    for (let index = 0; index < text.length; index++) {
      const code = text.charCodeAt(index);
      low = Math.imul(low ^ code, 0x9e3779b1);
      low ^= low >>> 15;
      high = Math.imul(high ^ code, 0x85ebca6b);
      high ^= high >>> 13;
    }
    const entry = this.#insert(low, high, this.size + 1);
    if (entry > this.size && ++this.size * SLOT * 1.5 > this.#slots.length) this.#grow();
    return entry - 1;
  }

  /** Returns the entry that the hash has, which is `entry` if it had none. */
  #insert(low: number, high: number, entry: number): number {
    const slots = this.#slots;
    let at = (low & (slots.length / SLOT - 1)) * SLOT;
    for (let held; (held = slots[at + 2]); at = (at + SLOT) % slots.length) {
      if (slots[at] === low && slots[at + 1] === high) return held;
    }
    slots[at] = low;
    slots[at + 1] = high;
    slots[at + 2] = entry;
    return entry;
  }

  #grow(): void {
    const old = this.#slots;
    this.#slots = new Int32Array(old.length * 2);
    for (let at = 0; at < old.length; at += SLOT) {
      const entry = old[at + 2];
      if (entry) this.#insert(old[at] ?? 0, old[at + 1] ?? 0, entry);
    }
  }
}
