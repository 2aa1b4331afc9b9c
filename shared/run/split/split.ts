/** Which files and tests belong to one part of a `--split` run. Every machine works that out alike. */
import type { Part, Place, Share } from '../../model/events.js';
import { digest } from '../../model/text.js';
import { warnOnce } from '../../process/files.js';
import { cutAndPlan } from './cut.js';
import { inPieces, sum, titlesKey, type ExpectedTest, type TestTimes } from './pieces.js';
import { plan } from './plan.js';

/** What earlier runs took, by `unitOf`. */
export interface Timings {
  /** Milliseconds. */
  readonly files: ReadonlyMap<string, number>;
  /** Of the files whose tests may be dealt out. */
  readonly tests?: ReadonlyMap<string, TestTimes>;
}

export interface SplitRequest extends Part {
  readonly weights: readonly (readonly [unit: string, milliseconds: number])[];
  readonly testTimes: readonly (readonly [unit: string, times: TestTimes])[];
}

/** What a file weighs if there are no timings. */
const UNTIMED = 1000;

/** What is dealt out: a file, or for tests that have none, an outermost suite. */
export function unitOf(prefix: string | undefined, { file, titles }: Place): string | undefined {
  const name = file ?? titles?.[0];
  return name === undefined ? undefined : `${prefix ?? ''}\0${name}`;
}

export function splitRequest(share: Share, { files, tests }: Timings): SplitRequest {
  const weights = [...files].map(([unit, time]) => [unit, Math.round(time)] as const);
  weights.sort(([a], [b]) => (a < b ? -1 : 1));
  return {
    ...share,
    plan: digest(JSON.stringify(weights)),
    weights,
    testTimes: [...(tests ?? [])],
  };
}

function byChance(text: string, count: number): number {
  return parseInt(digest(text).slice(4, 12), 16) % count;
}

export class Split {
  readonly #request: SplitRequest;
  readonly #prefix: string;
  /** What the plan was made from, by unit. */
  #weights = new Map<string, number>();
  /** The index of each unit's part, from 0. */
  #parts: Map<string, number> | undefined;
  /** Where tests are dealt out: the same by unit, and then by `titlesKey`. */
  readonly #partsOfTests = new Map<string, Map<string, number>>();
  readonly #unitsWithOwnTests = new Set<string>();
  #dealt: string | undefined;

  constructor(request: SplitRequest, prefix: string) {
    this.#request = request;
    this.#prefix = prefix;
  }

  /** A digest of the files and tests that were dealt out. Parts of one checkout have the same. */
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
    const average = known.size > 0 ? sum([...known.values()]) / known.size : UNTIMED;
    // The other packages of a monorepo stay in, so that they all arrive at one plan.
    this.#weights = new Map(weights.filter(([unit]) => !this.#isOwn(unit)));
    for (const unit of units) this.#weights.set(unit, known.get(unit) ?? average);
    this.#parts = new Map(
      [...plan(this.#weights, count)].map(([unit, at]) => [unit, this.#turned(at)]),
    );
  }

  /** Deals out the tests of the files that `expect` was given, in place of those files. */
  expectTests(tests: readonly ExpectedTest[]): void {
    const times = new Map(this.#request.testTimes);
    const byUnit = new Map<string, ExpectedTest[]>();
    for (const test of tests) {
      const unit = unitOf(this.#prefix, test) ?? '';
      if (!byUnit.has(unit)) byUnit.set(unit, []);
      byUnit.get(unit)?.push(test);
    }
    const files = [...byUnit.keys()].sort().map((unit) => ({
      unit,
      weight: this.#weights.get(unit) ?? UNTIMED,
      times: times.get(unit),
      tests: byUnit.get(unit) ?? [],
    }));

    const cuts = cutAndPlan(inPieces(files), this.#loadsOfOtherPackages());
    for (const { file, tests, part } of cuts) {
      const parts = this.#partsOfTests.get(file.unit) ?? new Map<string, number>();
      const index = this.#turned(part);
      for (const key of tests) parts.set(key, index);
      this.#partsOfTests.set(file.unit, parts);
      if (index === this.#request.index - 1) this.#unitsWithOwnTests.add(file.unit);
    }
    this.#dealt = digest(JSON.stringify(cuts.map((x) => [x.file.unit, x.tests, x.part])));
  }

  /** A file is of each part that has a test of it. What is no unit, such as a project, is of all. */
  owns(place: Place): boolean {
    const unit = unitOf(this.#prefix, place);
    if (unit === undefined) return true;
    const { weights, index, count } = this.#request;
    const ofTests = this.#partsOfTests.get(unit);
    if (ofTests && !place.titles) return this.#unitsWithOwnTests.has(unit);
    const ofTest = ofTests?.get(titlesKey(place.titles));
    if (ofTest !== undefined) return ofTest === index - 1;

    this.#parts ??= plan(new Map(weights), count);
    if (!this.#parts.has(unit)) this.#parts.set(unit, byChance(unit, count));
    return this.#parts.get(unit) === index - 1;
  }

  #isOwn(unit: string): boolean {
    return unit.startsWith(`${this.#prefix}\0`);
  }

  /** Without timings, each package would start to deal at the first part. */
  #turned(part: number): number {
    const { weights, count } = this.#request;
    const first = weights.length === 0 && this.#prefix ? byChance(this.#prefix, count) : 0;
    return (part + first) % count;
  }

  #loadsOfOtherPackages(): number[] {
    const others = [...this.#weights].filter(([unit]) => !this.#isOwn(unit));
    return Array.from({ length: this.#request.count }, (_, index) =>
      sum(others.map(([unit, weight]) => (this.#parts?.get(unit) === index ? weight : 0))),
    );
  }
}
