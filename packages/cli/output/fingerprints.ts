/** Remembers strings by 64-bit hashes. A `Set` of a million ids would take ten times the room. */
export class Fingerprints {
  /** Open addressing, two numbers to a slot. A slot is free while its second is 0. */
  #slots = new Int32Array(1 << 12);
  #size = 0;

  /** Returns whether the text is new. */
  add(text: string): boolean {
    let [low, high] = [0x1b873593, text.length];
    for (let index = 0; index < text.length; index++) {
      const code = text.charCodeAt(index);
      low = Math.imul(low ^ code, 0x9e3779b1);
      low ^= low >>> 15;
      high = Math.imul(high ^ code, 0x85ebca6b);
      high ^= high >>> 13;
    }
    if (!this.#insert(low, high || 1)) return false;
    if (++this.#size * 3 > this.#slots.length) this.#grow();
    return true;
  }

  #insert(low: number, high: number): boolean {
    const slots = this.#slots;
    const mask = slots.length - 2;
    let at = low & mask;
    for (; slots[at + 1] !== 0; at = (at + 2) & mask) {
      if (slots[at] === low && slots[at + 1] === high) return false;
    }
    slots[at] = low;
    slots[at + 1] = high;
    return true;
  }

  #grow(): void {
    const old = this.#slots;
    this.#slots = new Int32Array(old.length * 2);
    for (let at = 0; at < old.length; at += 2) {
      const high = old[at + 1];
      if (high) this.#insert(old[at] ?? 0, high);
    }
  }
}
