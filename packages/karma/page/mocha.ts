import type { PageError, PageResult } from '../protocol.js';
import { copyError, field } from './errors.js';
import type { Runnable, Runner, Suite } from './mocha-tree.js';
import { MochaTree, missingPart, suitesIn, titlesOf } from './mocha-tree.js';
import type { Page } from './page.js';

export interface MochaLibrary {
  readonly Runner: { readonly prototype: Runner };
  readonly Suite: { readonly prototype: Suite };
  readonly prototype: { readonly version?: string };
  readonly utils: { stringify: (value: unknown) => string };
}

/** Where each test was declared. An error costs little until its stack is read. */
const origins = new WeakMap<Runnable, Error>();

const isOutermost = ({ parent }: Suite): boolean => parent !== undefined && !parent.parent;

function follow(page: Page, runner: Runner, copy: (error: unknown) => PageError): void {
  const tree = new MochaTree(page, runner);
  const ended = new Set<number>();
  /** Why the tests of a suite will not run. */
  const blocked = new Map<Suite | undefined, string>();
  /** Held until its after-each hooks are over, so that what they print or attach is its own. */
  let current: { readonly test: number; result?: PageResult } | undefined;

  function end(test: number, result: PageResult): void {
    if (!result.retried) ended.add(test);
    // Mocha runs test after test without yielding, and only the first message of such a stretch
    // leaves a page that then freezes. So starts wait for a pause, lest the wrong test be blamed,
    // and one that was heard is ended at once.
    if (page.end(test, result)) page.flush();
  }

  function release(): void {
    if (!current?.result) return;
    end(current.test, current.result);
    current = undefined;
  }

  function begin(runnable: Runnable): void {
    const test = tree.numberOf(runnable);
    // `failHookAffectedTests` begins a test again, to fail it after its hook failed.
    if (current?.test !== test || current.result?.outcome !== 'not-run') release();
    current = { test };
    page.start(test);
  }

  function settle(runnable: Runnable, result: PageResult): void {
    const test = tree.numberOf(runnable);
    if (current?.test === test && !current.result) {
      current.result = { ...result, duration: page.elapsed() };
      return;
    }
    // A skip that never began, or a second result, which may arrive during another test.
    release();
    end(test, result);
  }

  function failure(test: Runnable, error: unknown): PageResult {
    const timedOut = field(error, 'code') === 'ERR_MOCHA_TIMEOUT';
    const origin = origins.get(test.retriedTest?.() ?? test)?.stack;
    return { outcome: timedOut ? 'timed-out' : 'failed', errors: [copy(error)], origin };
  }

  function fail(runnable: Runnable, error: unknown): void {
    const { type, title, parent } = runnable;
    if (type === 'test') {
      settle(runnable, failure(runnable, error));
      return;
    }
    page.post({ type: 'fail', titles: titlesOf(parent), errors: [copy(error)], heading: title });
    if (type !== 'hook') return;
    const reason = `${title} failed`;
    if (!blocked.has(parent)) blocked.set(parent, reason);
    if (current && title.startsWith('"before each"')) {
      current.result ??= { outcome: 'not-run', reason };
    }
  }

  function endSuite(suite: Suite): void {
    release();
    if (isOutermost(suite)) page.endOutermostSuite(suite.title);
    const reason = blocked.get(suite);
    if (reason === undefined) return;
    for (const runnable of suitesIn(suite).flatMap(({ tests }) => tests)) {
      const test = tree.numberOf(runnable);
      if (ended.has(test)) continue;
      // A deliberate skip would not have run either way.
      end(test, runnable.isPending() ? { outcome: 'skipped' } : { outcome: 'not-run', reason });
    }
  }

  // Ahead of Karma's reporter, which closes the page at the end.
  runner
    .prependListener('suite', (suite: Suite) => {
      release();
      if (isOutermost(suite)) page.startOutermostSuite();
    })
    .prependListener('hook', ({ title }: Runnable) => {
      if (!/^"(before|after) each"/.test(title)) release();
    })
    .prependListener('test', begin)
    .prependListener('pass', (test: Runnable) => settle(test, { outcome: 'passed' }))
    .prependListener('pending', (test: Runnable) => settle(test, { outcome: 'skipped' }))
    .prependListener('retry', (test: Runnable, error) => {
      settle(test, { ...failure(test, error), retried: true });
    })
    .prependListener('fail', fail)
    .prependListener('suite end', endSuite)
    .prependListener('end', release);
}

export function followMocha(page: Page, mocha: MochaLibrary): void {
  const { addTest } = mocha.Suite.prototype;
  mocha.Suite.prototype.addTest = function (test) {
    origins.set(test, new Error());
    return addTest.call(this, test);
  };

  const { prototype } = mocha.Runner;
  const { run } = prototype;
  prototype.run = function (...args) {
    // Any later runner is one that a test made.
    prototype.run = run;
    const missing = missingPart(this);
    if (missing) page.giveUp('Mocha', mocha.prototype.version, missing);
    else follow(page, this, (error) => copyError(error, mocha.utils.stringify));
    return missing && page.chooses ? this : run.apply(this, args);
  };
}
