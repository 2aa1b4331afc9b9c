/** Mocha's tree of suites and tests, and the uses of its internals that pruning takes. */
import type { Page } from './page.js';

export interface Runnable {
  /** Absent from the stand-in for an error outside any test or hook. */
  readonly type?: 'test' | 'hook';
  readonly title: string;
  readonly parent?: Suite;
  fullTitle(): string;
  isPending(): boolean;
  retriedTest?(): Runnable | undefined;
}

export interface Suite {
  readonly title: string;
  readonly parent?: Suite;
  readonly suites: readonly Suite[];
  tests: readonly Runnable[];
  readonly _onlyTests?: unknown;
  readonly _onlySuites?: unknown;
  addTest: (this: Suite, test: Runnable) => unknown;
  prependOnceListener(event: 'run', listener: () => void): unknown;
}

export interface Runner {
  readonly suite: Suite;
  readonly _opts?: { readonly delay?: boolean };
  readonly _delay?: boolean;
  readonly _grep: RegExp;
  readonly _invert?: boolean;
  run: (this: Runner, ...args: unknown[]) => unknown;
  runSuite: (...args: unknown[]) => void;
  prependListener(event: string, listener: (subject: never, error: unknown) => void): Runner;
}

/** The first of the private parts that this Mocha does not have. */
export function missingPart(runner: Runner): string | undefined {
  const needs = [
    [runner, 'Runner', ['runSuite', 'prependListener', '_grep', '_invert']],
    [runner, 'Runner', '_delay' in runner ? [] : ['_opts']],
    [runner.suite, 'Suite', ['_onlyTests', '_onlySuites']],
  ] as const;
  return needs.flatMap(([owner, name, keys]) => {
    return keys.filter((key) => !(key in owner)).map((key) => `${name}#${key}`);
  })[0];
}

export function suitesIn(suite: Suite): Suite[] {
  return [suite, ...suite.suites.flatMap(suitesIn)];
}

export function titlesOf(node: Suite | Runnable | undefined): string[] {
  return node?.parent ? [...titlesOf(node.parent), node.title] : [];
}

export class MochaTree {
  readonly #page: Page;
  readonly #runner: Runner;
  readonly #tests = new Map<Runnable, number>();

  constructor(page: Page, runner: Runner) {
    this.#page = page;
    this.#runner = runner;
    if (runner._opts?.delay ?? runner._delay)
      runner.suite.prependOnceListener('run', () => this.#declareAll());
    else this.#declareAll();

    const { runSuite } = runner;
    runner.runSuite = (...args) => {
      runner.runSuite = runSuite;
      this.#prune(() => runner.runSuite(...args));
    };
  }

  /** A retry is a copy of its test. A test that a hook added is declared when it is first met. */
  numberOf(test: Runnable): number {
    const original = test.retriedTest?.() ?? test;
    const number = this.#tests.get(original) ?? this.#page.declare(titlesOf(original));
    this.#tests.set(original, number);
    return number;
  }

  /** Before Mocha applies `.only`, so that repeats are numbered alike whatever runs. */
  #declareAll(): void {
    this.#page.begin();
    for (const suite of suitesIn(this.#runner.suite)) {
      for (const test of suite.tests) this.numberOf(test);
      if (this.#page.settings.ignoresFocus)
        Object.assign(suite, { _onlyTests: [], _onlySuites: [] });
    }
  }

  /** After Mocha has applied `.only`. A suite left without tests runs none of its hooks. */
  #prune(proceed: () => void): void {
    const { suite: root, _grep, _invert } = this.#runner;
    const suites = suitesIn(root);
    const remaining = new Set(suites.flatMap((suite) => suite.tests));
    for (const [test, number] of this.#tests) {
      const passesGrep = test.fullTitle().search(_grep) >= 0 !== Boolean(_invert);
      if (!passesGrep || !remaining.has(test)) this.#page.post({ type: 'drop', test: number });
    }
    if (!this.#page.chooses) {
      // While the socket is idle. Later, a test that freezes the page would keep them from leaving.
      this.#page.flush();
      proceed();
      return;
    }
    this.#page.choose((chosen) => {
      for (const suite of suites) {
        suite.tests = suite.tests.filter((test) => chosen.has(this.numberOf(test)));
      }
      proceed();
    });
  }
}
