import type { PageResult } from '../protocol.js';
import { copyError } from './errors.js';
import type { Page } from './page.js';

interface Listed {
  readonly name: string;
}

interface Module {
  /** With the names of its parents, joined by ` > `. */
  readonly name: string;
  readonly parentModule: Module | null;
  tests: readonly Listed[];
}

interface TestEnd {
  readonly status: 'passed' | 'failed' | 'skipped' | 'todo';
  readonly errors: readonly { readonly message?: string }[];
}

/** Only `current`, `modules` and `failOnZeroTests` are documented. */
interface Config {
  readonly current: {
    readonly module: Module;
    readonly testName: string;
    readonly todo?: boolean;
    readonly stack?: string;
  };
  readonly currentModule: Module;
  readonly modules: readonly Module[];
  readonly queue: unknown[];
  readonly stats: { all: number };
  failOnZeroTests?: boolean;
}

export interface QUnit {
  readonly version?: string;
  readonly config: Config;
  readonly dump: { parse(value: unknown): string };
  begin(callback: () => Promise<void> | undefined): void;
  testStart(callback: () => void): void;
  on(event: 'testEnd' | 'error', listener: (data: never) => void): void;
}

const TIMED_OUT = /^Test took longer than/;

function titlesOf({ name, parentModule }: Module): string[] {
  if (!parentModule) return name ? [name] : [];
  return [...titlesOf(parentModule), name.slice(`${parentModule.name} > `.length)];
}

/** The queue holds bare functions. Each is added just after its test is added to its module. */
function traceQueue(config: Config): Map<unknown, Listed | undefined> {
  const owners = new Map<unknown, Listed | undefined>();
  for (const method of ['push', 'splice'] as const) {
    const original = config.queue[method].bind(config.queue) as (...args: unknown[]) => unknown;
    const value = (...args: unknown[]): unknown => {
      const { tests } = config.currentModule;
      owners.set(args[args.length - 1], tests[tests.length - 1]);
      return original(...args);
    };
    Object.defineProperty(config.queue, method, { value });
  }
  return owners;
}

/** QUnit waits for what its `begin` callbacks return, so this keeps a listing from running tests. */
function giveUp(page: Page, qunit: QUnit, what: string): Promise<void> | undefined {
  page.giveUp('QUnit', qunit.version, what);
  return page.chooses ? new Promise(() => undefined) : undefined;
}

export function followQUnit(page: Page, qunit: QUnit): void {
  const { config } = qunit;
  const missing = ['queue', 'currentModule', 'modules'].find((key) => !(key in config));
  if (missing) {
    qunit.begin(() => giveUp(page, qunit, `config.${missing}`));
    return;
  }
  const owners = traceQueue(config);
  const numbers = new Map<Listed | undefined, number>();
  const numbersByName = new Map<Module, Map<string, number>>();
  const show = (value: unknown): string => qunit.dump.parse(value);
  let running = 0;

  function numberOf(module: Module, name: string): number {
    const byName = numbersByName.get(module) ?? new Map<string, number>();
    // QUnit makes a repeated name unique by adding spaces.
    const number = byName.get(name) ?? page.declare([...titlesOf(module), name.trimEnd()]);
    numbersByName.set(module, byName.set(name, number));
    return number;
  }

  function keepOnly(chosen: ReadonlySet<number | undefined>): void {
    const keeps = (test: Listed | undefined): boolean => chosen.has(numbers.get(test));
    const queue = config.queue.filter((entry) => keeps(owners.get(entry)));
    Object.assign(config.queue, queue).length = queue.length;
    // QUnit counts a module's tests to know when its `after` hooks are due.
    for (const module of config.modules) {
      module.tests = module.tests.filter((test) => keeps(test) || !numbers.has(test));
    }
    // Before it had this setting, QUnit failed every run without an assertion.
    if (config.failOnZeroTests === undefined) config.stats.all ||= 1;
    config.failOnZeroTests = false;
  }

  function resultOf({ status, errors: failures }: TestEnd): PageResult {
    if (status === 'passed' || status === 'skipped') return { outcome: status };
    const errors = failures.map((failure) => {
      return copyError({ ...failure, message: failure.message || 'failed' }, show);
    });
    if (status === 'todo') return { outcome: 'expected-failure', errors };
    if (config.current.todo) return { outcome: 'unexpected-pass' };
    const timedOut = failures.some(({ message = '' }) => TIMED_OUT.test(message));
    return { outcome: timedOut ? 'timed-out' : 'failed', errors, origin: config.current.stack };
  }

  qunit.begin(() => {
    const queued = new Set(config.queue.map((entry) => owners.get(entry)));
    if (queued.has(undefined)) return giveUp(page, qunit, 'a queue of tests that can be traced');
    page.begin();
    for (const module of config.modules) {
      for (const listed of module.tests) {
        const test = numberOf(module, listed.name);
        if (queued.has(listed)) numbers.set(listed, test);
        else page.post({ type: 'drop', test });
      }
    }
    if (!page.chooses) return undefined;
    return new Promise((resolve) => {
      page.choose((chosen) => {
        keepOnly(chosen);
        resolve();
      });
    });
  });
  qunit.testStart(() => {
    running = numberOf(config.current.module, config.current.testName);
    page.start(running);
    // Now, so that a test that freezes the page has a name.
    page.flush();
  });
  qunit.on('testEnd', (test: TestEnd) => page.end(running, resultOf(test)));
  try {
    qunit.on('error', (error: unknown) => {
      page.post({ type: 'fail', titles: [], errors: [copyError(error, show)] });
    });
  } catch {
    // Before QUnit 2.17 there is no such event, and the error comes as a test.
  }
}
