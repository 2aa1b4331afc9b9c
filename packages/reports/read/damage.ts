import { ERROR_TOKEN, type TestResult } from '../../../shared/model/events.js';
import { runFailure } from '../../../shared/model/unfinished.js';

const TAG = 'damaged-input';
/** Marks the failure for shards or parts that do not add up. */
export const INCOMPLETE_TAG = 'incomplete-run';
const MAX_NAMED = 20;

export function isDamage({ tags }: TestResult): boolean {
  return tags.includes(TAG);
}

/** Whether it stands for results that the input lacks. No filter or rerun takes it away. */
export function isAboutInput(result: TestResult): boolean {
  return isDamage(result) || result.tags.includes(INCOMPLETE_TAG);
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

  /** Further places are only counted. */
  get isFull(): boolean {
    return this.#count >= MAX_NAMED;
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
