/** Declares the tests of Mocha's tree, and removes from it those that are not to run. */
import type Mocha from 'mocha';
import type { Place, Test as CoreTest } from '../../../shared/index.js';
import { grepFilter, ignoreOnly, originalOf } from '../internals.js';
import { placesIn } from './places.js';

/** As much of the core's test as a worker can stand in for. */
export type Test = Omit<CoreTest, 'id' | 'settled' | 'attach'>;

export interface Declaring {
  declare(place: Place): Test;
}

function suitesIn(suite: Mocha.Suite, found: Mocha.Suite[] = []): Mocha.Suite[] {
  found.push(suite);
  for (const child of suite.suites) suitesIn(child, found);
  return found;
}

export class TestTree {
  readonly #run: Declaring;
  readonly #runner: Mocha.Runner;
  /** Two lists in step, in the order that Mocha runs tests, so the next one takes no search. */
  readonly #declared: Mocha.Test[] = [];
  readonly #handles: Test[] = [];
  #lastFound = 0;
  #allSelected = true;

  constructor(run: Declaring, runner: Mocha.Runner) {
    this.#run = run;
    this.#runner = runner;
  }

  /** Before Mocha applies `.only`, so that repeats are numbered alike whatever runs. */
  declareAll({ overridesOnly = false }): void {
    for (const suite of suitesIn(this.#runner.suite)) {
      const placeOf = placesIn(suite);
      for (const test of suite.tests) this.#declare(test, placeOf);
      if (overridesOnly) ignoreOnly(suite);
    }
  }

  /** After Mocha has applied `.only`. A suite left without tests runs none of its hooks. */
  prune(): void {
    const root = this.#runner.suite;
    const suites = suitesIn(root);
    if (root.total() < this.#declared.length) {
      const remaining = new Set(suites.flatMap((suite) => suite.tests));
      for (const test of this.#declared) if (!remaining.has(test)) this.get(test).drop();
    }
    const isLeftOut = grepFilter(this.#runner);
    for (const suite of suites) {
      if (isLeftOut) for (const test of suite.tests.filter(isLeftOut)) this.get(test).drop();
      if (!this.#allSelected) suite.tests = suite.tests.filter((test) => this.get(test).selected);
    }
  }

  /** A test that a hook added is declared when it is first met. */
  get(test: Mocha.Test): Test {
    const original = originalOf(test);
    const ahead = this.#declared.indexOf(original, this.#lastFound);
    const at = ahead < 0 ? this.#declared.indexOf(original) : ahead;
    if (at >= 0) this.#lastFound = at;
    return this.#handles[at] ?? this.#declare(original, placesIn(test.parent));
  }

  abandon(suite: Mocha.Suite, cause: string): void {
    for (const test of suitesIn(suite).flatMap(({ tests }) => tests)) {
      // A deliberate skip would not have run either way.
      if (test.isPending()) this.get(test).finish({ outcome: 'skipped' });
      else this.get(test).abandon(cause);
    }
  }

  #declare(test: Mocha.Test, placeOf: (test: Mocha.Test) => Place): Test {
    const handle = this.#run.declare(placeOf(test));
    this.#declared.push(originalOf(test));
    this.#handles.push(handle);
    this.#allSelected &&= handle.selected;
    return handle;
  }
}
