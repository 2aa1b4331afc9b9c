import type { PageResult } from '../protocol.js';
import type { Page } from './page.js';

/** A spec, or with `children` a suite. */
interface TreeNode {
  readonly id: string;
  readonly description: string;
  children?: readonly TreeNode[];
  /** Not public: the suite itself, of which Jasmine hands out a view. */
  readonly suite_?: TreeNode & { readonly result?: Result };
}

interface Failure {
  readonly message: string;
  readonly stack?: string | null;
  readonly filename?: string;
  readonly lineno?: number;
}

interface Result {
  readonly id: string;
  readonly status: string;
  readonly failedExpectations?: readonly Failure[];
  readonly pendingReason?: string;
  readonly properties?: object | null;
  readonly debugLogs?: readonly { message: string; timestamp: number }[] | null;
}

interface Filtering {
  specFilter: (spec: TreeNode) => boolean;
}

interface Env {
  topSuite(): TreeNode;
  addReporter(reporter: Record<string, (result: Result) => void>): void;
  clearReporters(): void;
  configuration(): Filtering;
  configure(configuration: Filtering): void;
  execute(...args: unknown[]): unknown;
}

export interface Jasmine {
  getEnv(): Env;
}

// Jasmine tells these two apart from other failures by their words alone.
const BLOCKED = /^Not run because a beforeAll function failed/;
const TIMED_OUT = /^(Error: )?Timeout - Async /;

const { stringify } = JSON;

function textOf({ message, stack, filename, lineno = 0 }: Failure): string {
  // The stack of a syntax error does not name the file.
  const unnamed = filename && !stack?.includes(filename);
  return [message, stack, unnamed && `    at ${filename}:${lineno}:1`].filter(Boolean).join('\n');
}

function resultOf({ status, failedExpectations = [], pendingReason }: Result): PageResult {
  const says = (words: RegExp): boolean => failedExpectations.some((x) => words.test(x.message));
  if (status === 'passed') return { outcome: 'passed' };
  if (status === 'pending' || (pendingReason && says(BLOCKED))) {
    return { outcome: 'skipped', reason: pendingReason };
  }
  if (status !== 'failed') {
    return { outcome: 'skipped', reason: 'Excluded by fit, fdescribe or a filter' };
  }
  if (says(BLOCKED)) return { outcome: 'not-run', reason: 'a beforeAll function failed' };
  const errors = failedExpectations.map(textOf);
  return {
    outcome: says(TIMED_OUT) ? 'timed-out' : 'failed',
    errors: errors.length > 0 ? errors : ['Spec has no expectations'],
  };
}

/** A filter does the same, but Jasmine takes as long to pass over a spec as to run a quick one. */
function prune(suite: TreeNode | undefined, keeps: (spec: TreeNode) => boolean): void {
  if (!suite?.children) return;
  suite.children = suite.children.filter((child) => child.children ?? keeps(child));
  for (const child of suite.children) prune(child, keeps);
}

export function followJasmine(page: Page, jasmine: Jasmine, options: { sharded: boolean }): void {
  const env = jasmine.getEnv();
  const specs = new Map<string, number>();
  const suites = new Map<string, readonly string[]>();

  function declare(suite: TreeNode, titles: readonly string[]): void {
    suites.set(suite.id, titles);
    for (const child of suite.children ?? []) {
      const childTitles = [...titles, child.description];
      if (child.children) {
        declare(child, childTitles);
        continue;
      }
      const test = page.declare(childTitles);
      // As a skip, it would hide the spec's real outcome once the shards' reports are joined.
      const elsewhere = options.sharded && !env.configuration().specFilter(child);
      if (elsewhere) page.post({ type: 'drop', test });
      else specs.set(child.id, test);
    }
  }

  function scopeDone({ id, failedExpectations = [] }: Result): void {
    if (failedExpectations.length === 0) return;
    const errors = failedExpectations.map(textOf);
    page.post({ type: 'fail', titles: suites.get(id) ?? [], errors, fatal: true });
  }

  function specStarted({ id }: Result): void {
    const test = specs.get(id);
    if (test === undefined) return;
    page.start(test);
    // Now, so that a spec that freezes the page has a name.
    page.flush();
  }

  function specDone(result: Result): void {
    const test = specs.get(result.id);
    if (test === undefined) return;
    const { properties, debugLogs } = result;
    if (properties) page.post({ type: 'attach', name: 'properties', text: stringify(properties) });
    if (debugLogs) {
      const text = debugLogs.map((x) => `${x.timestamp} ms: ${x.message}\n`).join('');
      page.post({ type: 'attach', name: 'debug-log', text });
    }
    page.end(test, resultOf(result));
  }

  // Ahead of Karma's reporter, which closes the page when a suite fails.
  const reporter = { specStarted, specDone, suiteDone: scopeDone, jasmineDone: scopeDone };
  const clearReporters = env.clearReporters.bind(env);
  env.addReporter(reporter);
  env.clearReporters = () => {
    clearReporters();
    env.addReporter(reporter);
  };

  const execute = env.execute.bind(env);
  env.execute = (...args) => {
    env.execute = execute;
    const top = env.topSuite();
    page.post({ type: 'begin' });
    declare(top, []);
    // Jasmine tells of load errors at its end, which a failing suite keeps it from reaching.
    const errors = top.suite_?.result?.failedExpectations?.map(textOf) ?? [];
    if (errors.length > 0) page.post({ type: 'fail', titles: [], errors });
    if (page.mode === 'run') return execute(...args);

    page.choose((chosen) => {
      for (const [id, test] of specs) if (!chosen.has(test)) specs.delete(id);
      const { specFilter } = env.configuration();
      env.configure({ specFilter: (spec) => specs.has(spec.id) && specFilter(spec) });
      prune(top.suite_, (spec) => specs.has(spec.id));
      // Naming the top suite sets `fit` and `fdescribe` aside.
      execute([top.id]);
    });
    return undefined;
  };
}
