import { ERROR_TOKEN, type TestResult } from '../../../shared/model/events.js';
import { runFailure } from '../../../shared/model/unfinished.js';

const TAG = 'damaged-input';
const MAX_NAMED = 20;

export function isDamage({ tags }: TestResult): boolean {
  return tags.includes(TAG);
}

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

  add(offset: number, reason: string, layer = this.layer): void {
    if (++this.#count > MAX_NAMED) return;
    const place = layer ? `byte ${offset} of ${layer}` : `byte ${offset}`;
    this.#notes.push(`${this.#name} is damaged at ${place}: ${reason}\n`);
  }

  failure(time: number | undefined): TestResult {
    const more = this.#count > MAX_NAMED ? `and in ${this.#count - MAX_NAMED} more places\n` : '';
    const entry = { id: `${this.#name}.${ERROR_TOKEN}`, tags: [TAG], start: time };
    return runFailure(entry, `${this.#notes.join('')}${more}Results may be missing.\n`);
  }
}
