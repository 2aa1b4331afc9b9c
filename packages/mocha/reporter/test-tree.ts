/** Declares the tests of Mocha's tree, and removes from it those that are not to run. */
import type Mocha from 'mocha';
import type { Place, Test as CoreTest } from '../../../shared/index.js';
import { relativeFile } from '../../../shared/toolkit.js';
import { ignoreOnly, originalOf, passesGrep } from '../internals.js';
import { ROOT } from './options.js';

/** As much of the core's test as a worker can stand in for. */
export type Test = Omit<CoreTest, 'id' | 'settled' | 'attach'>;

export interface Declaring {
  declare(place: Place): Test;
}

function* suitesIn(suite: Mocha.Suite): Generator<Mocha.Suite> {
  yield suite;
  for (const child of suite.suites) yield* suitesIn(child);
}

export class TestTree {
  readonly #run: Declaring;
  readonly #runner: Mocha.Runner;
  readonly #tests = new Map<Mocha.Test, Test>();
  readonly #files = new Map<string | undefined, string | undefined>();

  constructor(run: Declaring, runner: Mocha.Runner) {
    this.#run = run;
    this.#runner = runner;
  }

  /** Before Mocha applies `.only`, so that repeats are numbered alike whatever runs. */
  declareAll({ selecting }: { selecting: boolean }): void {
    for (const suite of suitesIn(this.#runner.suite)) {
      const titles = suite.titlePath();
      for (const test of suite.tests) this.#declare(test, titles);
      if (selecting) ignoreOnly(suite);
    }
  }

  /** After Mocha has applied `.only`. A suite left without tests runs none of its hooks. */
  prune(): void {
    let kept = 0;
    const suites = [...suitesIn(this.#runner.suite)];
    for (const suite of suites) kept += suite.tests.length;
    if (kept < this.#tests.size) {
      const remaining = new Set(suites.flatMap((suite) => suite.tests));
      for (const [test, handle] of this.#tests) if (!remaining.has(test)) handle.drop();
    }
    for (const suite of suites) {
      for (const test of suite.tests) if (!passesGrep(this.#runner, test)) this.get(test).drop();
      suite.tests = suite.tests.filter((test) => this.get(test).selected);
    }
  }

  /** A test that a hook added is declared when it is first met. */
  get(test: Mocha.Test): Test {
    const original = originalOf(test);
    return this.#tests.get(original) ?? this.#declare(original, test.parent?.titlePath() ?? []);
  }

  abandon(suite: Mocha.Suite, cause: string): void {
    for (const test of [...suitesIn(suite)].flatMap(({ tests }) => tests)) {
      // A deliberate skip would not have run either way.
      if (test.isPending()) this.get(test).finish({ outcome: 'skipped' });
      else this.get(test).abandon(cause);
    }
  }

  /** The root suite spans every file, so its hooks belong to the run. */
  scopeOf(suite: Mocha.Suite | undefined): Place {
    if (!suite || suite.root) return {};
    return { file: this.#fileOf(suite), titles: suite.titlePath() };
  }

  #declare(test: Mocha.Test, suites: readonly string[]): Test {
    const handle = this.#run.declare({
      file: this.#fileOf(test),
      titles: suites.concat(test.title),
    });
    this.#tests.set(test, handle);
    return handle;
  }

  #fileOf({ file }: { file?: string }): string | undefined {
    if (!this.#files.has(file)) this.#files.set(file, file && relativeFile(ROOT, file));
    return this.#files.get(file);
  }
}
