import { ERROR_TOKEN, type TestResult } from '../../../shared/model/events.js';
import { runFailure } from '../../../shared/model/unfinished.js';

const MAX_NAMED = 20;

/** The places where one input could not be read, which together make one failure. */
export class Damage {
  /** What offsets count in, if not in the input as it is stored. */
  layer: string | undefined;
  readonly #name: string;
  readonly #notes: string[] = [];
  #count = 0;

  constructor(name: string) {
    this.#name = name;
  }

  get found(): boolean {
    return this.#count > 0;
  }

  /** Further places are only counted. */
  get isFull(): boolean {
    return this.#count >= MAX_NAMED;
  }

  add(offset: number, reason: string, layer = this.layer): void {
    this.#note(layer ? `byte ${offset} of ${layer}` : `byte ${offset}`, reason);
  }

  addAtLine(line: number, reason: string): void {
    this.#note(`line ${line}`, reason);
  }

  failure(time: number | undefined): TestResult {
    const more = this.#count > MAX_NAMED ? `and in ${this.#count - MAX_NAMED} more places\n` : '';
    const input = { id: `${this.#name}.${ERROR_TOKEN}`, tags: [], start: time };
    const text = `${this.#notes.join('')}${more}Results may be missing.\n`;
    return { ...runFailure(input, text), entry: 'damage' };
  }

  #note(place: string, reason: string): void {
    if (++this.#count > MAX_NAMED) return;
    this.#notes.push(`${this.#name} is damaged at ${place}: ${reason}\n`);
  }
}
