/** Which files belong to one part of a `--split` run. Every machine works that out alike. */
import type { Part, Place, Share } from '../../model/events.js';
import { digest } from '../../model/text.js';
import { warnOnce } from '../../process/files.js';
import { plan } from './plan.js';

export interface SplitRequest extends Part {
  /** Milliseconds in earlier runs, by `unitOf`. */
  readonly weights: readonly (readonly [unit: string, milliseconds: number])[];
}

/** What is never divided: a file, or for tests that have none, an outermost suite. */
export function unitOf(prefix: string | undefined, { file, titles }: Place): string | undefined {
  const name = file ?? titles?.[0];
  return name === undefined ? undefined : `${prefix ?? ''}\0${name}`;
}

export function splitRequest(share: Share, times: ReadonlyMap<string, number>): SplitRequest {
  const weights = [...times].map(([unit, time]) => [unit, Math.round(time)] as const);
  weights.sort(([a], [b]) => (a < b ? -1 : 1));
  return { ...share, plan: digest(JSON.stringify(weights)), weights };
}

function byChance(text: string, count: number): number {
  return parseInt(digest(text).slice(4, 12), 16) % count;
}

export class Split {
  readonly #request: SplitRequest;
  readonly #prefix: string;
  #parts: Map<string, number> | undefined;
  #dealt: string | undefined;

  constructor(request: SplitRequest, prefix: string) {
    this.#request = request;
    this.#prefix = prefix;
  }

  /** A digest of the units that `expect` was given. Parts of one checkout have the same. */
  get dealt(): string | undefined {
    return this.#dealt;
  }

  /** Plans for just these: a unit that is gone weighs nothing, and a new one the average. */
  expect(places: readonly Place[]): void {
    if (this.#parts) return;
    const { weights, count } = this.#request;
    const known = new Map(weights);
    const units = [...new Set(places.flatMap((place) => unitOf(this.#prefix, place) ?? []))].sort();
    this.#dealt = digest(JSON.stringify(units));
    if (known.size > 0 && units.length > 0 && !units.some((unit) => known.has(unit))) {
      const run = this.#prefix ? `"${this.#prefix}"` : 'this run';
      warnOnce(`the --timings name none of the files of ${run}, so all count as equally slow`);
    }
    const average = weights.reduce((sum, [, time]) => sum + time, 0) / (weights.length || 1);
    // The other packages of a monorepo stay in, so that they all arrive at one plan.
    const planned = new Map(weights.filter(([unit]) => !unit.startsWith(`${this.#prefix}\0`)));
    for (const unit of units) planned.set(unit, known.get(unit) ?? average);
    // Without timings, each package would start to deal at the first part.
    const first = known.size === 0 && this.#prefix ? byChance(this.#prefix, count) : 0;
    this.#parts = new Map(
      [...plan(planned, count)].map(([unit, at]) => [unit, (at + first) % count]),
    );
  }

  /** What is no unit, such as a project, is every part's. */
  owns(place: Place): boolean {
    const unit = unitOf(this.#prefix, place);
    if (unit === undefined) return true;
    const { weights, index, count } = this.#request;
    this.#parts ??= plan(new Map(weights), count);
    if (!this.#parts.has(unit)) this.#parts.set(unit, byChance(unit, count));
    return this.#parts.get(unit) === index - 1;
  }
}
