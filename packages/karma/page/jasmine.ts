import { resultOf, textOf, type Result } from './jasmine-results.js';
import type { KarmaContext, Page } from './page.js';

/** A spec, or with `children` a suite. */
interface TreeNode {
  readonly id: string;
  readonly description: string;
  children?: readonly TreeNode[];
  /** The suite behind this view. It is private, and gone in Jasmine 6, so nothing depends on it. */
  readonly suite_?: TreeNode & { readonly result?: Result };
}

interface Filtering {
  specFilter: (spec: TreeNode) => boolean;
}

type DeclareSpec = (...args: unknown[]) => TreeNode | undefined;

interface Env extends Record<'it' | 'fit', DeclareSpec> {
  topSuite(): TreeNode;
  addReporter(reporter: Record<string, (result: Result) => unknown>): void;
  configuration(): Filtering;
  configure(configuration: Filtering): void;
  execute(ids?: readonly string[]): unknown;
}

interface Jasmine {
  readonly version?: string;
  getEnv(): Env;
}

const globals = window as unknown as { jasmine: Jasmine } & Record<'it' | 'fit', DeclareSpec>;
const { stringify } = JSON;

/** Where each spec was declared, by its id. An error costs little until its stack is read. */
const origins = new Map<string | undefined, Error>();

/** A filter does the same, but Jasmine takes as long to pass over a spec as to run a quick one. */
function prune(suite: TreeNode | undefined, keeps: (spec: TreeNode) => boolean): void {
  if (!suite?.children) return;
  suite.children = suite.children.filter((child) => child.children ?? keeps(child));
  for (const child of suite.children) prune(child, keeps);
}

/** Returns what is to be called in place of `env.execute`. */
function follow(page: Page, env: Env, sharded: boolean): () => unknown {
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
      const elsewhere = sharded && !env.configuration().specFilter(child);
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
    const ending = resultOf(result);
    page.end(test, ending.errors ? { ...ending, origin: origins.get(result.id)?.stack } : ending);
  }

  function suiteStarted({ id }: Result): void {
    if (suites.get(id)?.length === 1) page.startOutermostSuite();
  }

  function suiteDone(result: Result): void {
    const [title, inner] = suites.get(result.id) ?? [];
    if (title !== undefined && inner === undefined) page.endOutermostSuite(title);
    scopeDone(result);
  }

  // Ahead of Karma's reporter, which closes the page when a suite fails.
  env.addReporter({ specStarted, specDone, suiteStarted, suiteDone, jasmineDone: scopeDone });

  return () => {
    const top = env.topSuite();
    page.begin();
    declare(top, []);
    // Jasmine tells of load errors at its end, which a failing suite keeps it from reaching.
    const errors = top.suite_?.result?.failedExpectations?.map(textOf) ?? [];
    if (errors.length > 0) page.post({ type: 'fail', titles: [], errors });
    if (!page.chooses) return env.execute();

    page.choose((chosen) => {
      for (const [id, test] of specs) if (!chosen.has(test)) specs.delete(id);
      const { specFilter } = env.configuration();
      env.configure({ specFilter: (spec) => specs.has(spec.id) && specFilter(spec) });
      prune(top.suite_, (spec) => specs.has(spec.id));
      // Naming the top suite sets `fit` and `fdescribe` aside.
      env.execute(page.settings.ignoresFocus ? [top.id] : undefined);
    });
    return undefined;
  };
}

function noteOrigins(page: Page, env: Env): void {
  for (const name of ['it', 'fit'] as const) {
    const previous = globals[name];
    globals[name] = (...args) => {
      // Jasmine's own global only calls this, and a spec's `filename` depends on the depth of the call.
      const spec = page.settings.parallel ? previous(...args) : env[name](...args);
      origins.set(spec?.id, new Error());
      return spec;
    };
  }
}

/**
 * Jasmine forbids changes to its objects, and plugins replace it after we have loaded. So at the
 * start, Karma's adapter is handed a stand-in for the environment that is in use by then.
 */
export function followJasmine(page: Page, karma: KarmaContext): void {
  const early = globals.jasmine.getEnv();
  noteOrigins(page, early);
  if (page.chooses) {
    early.addReporter({
      jasmineStarted: () => {
        if (page.begun) return undefined;
        page.giveUp('Jasmine', globals.jasmine.version, "a start through Karma's adapter");
        return new Promise(() => undefined);
      },
    });
  }

  const { start } = karma;
  karma.start = (...args) => {
    const { jasmine } = globals;
    const getEnv = (): Env => {
      globals.jasmine = jasmine;
      const env = jasmine.getEnv();
      const execute = follow(page, env, Boolean(karma.config?.totalShards));
      return Object.create(env, { execute: { value: execute } }) as Env;
    };
    globals.jasmine = Object.create(jasmine, { getEnv: { value: getEnv } }) as Jasmine;
    try {
      return start.apply(karma, args);
    } finally {
      globals.jasmine = jasmine;
    }
  };
}
