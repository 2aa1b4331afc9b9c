/** Declares the tests of Mocha's tree, and removes from it those that are not to run. */
import type Mocha from 'mocha';
import type { Place, Test as CoreTest } from '../../../shared/index.js';
import { grepFilter, ignoreOnly, originalOf } from '../internals.js';
import { fileOf } from './places.js';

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
  readonly #tests = new Map<Mocha.Test, Test>();
  #allSelected = true;

  constructor(run: Declaring, runner: Mocha.Runner) {
    this.#run = run;
    this.#runner = runner;
  }

  /** Before Mocha applies `.only`, so that repeats are numbered alike whatever runs. */
  declareAll({ overridesOnly = false }): void {
    for (const suite of suitesIn(this.#runner.suite)) {
      const titles = suite.titlePath();
      for (const test of suite.tests) this.#declare(test, titles);
      if (overridesOnly) ignoreOnly(suite);
    }
  }

  /** After Mocha has applied `.only`. A suite left without tests runs none of its hooks. */
  prune(): void {
    const root = this.#runner.suite;
    const suites = suitesIn(root);
    if (root.total() < this.#tests.size) {
      const remaining = new Set(suites.flatMap((suite) => suite.tests));
      for (const [test, handle] of this.#tests) if (!remaining.has(test)) handle.drop();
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
    return this.#tests.get(original) ?? this.#declare(original, test.parent?.titlePath() ?? []);
  }

  abandon(suite: Mocha.Suite, cause: string): void {
    for (const test of suitesIn(suite).flatMap(({ tests }) => tests)) {
      // A deliberate skip would not have run either way.
      if (test.isPending()) this.get(test).finish({ outcome: 'skipped' });
      else this.get(test).abandon(cause);
    }
  }

  #declare(test: Mocha.Test, suites: readonly string[]): Test {
    const handle = this.#run.declare({ file: fileOf(test), titles: suites.concat(test.title) });
    this.#tests.set(originalOf(test), handle);
    this.#allSelected &&= handle.selected;
    return handle;
  }
}
