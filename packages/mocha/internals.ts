/** Every use of what Mocha does not document, each behind a check. */
import { existsSync, realpathSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import type Mocha from 'mocha';
import { hasPrivateApi, type Framework } from '../../shared/toolkit.js';

export type Config = Mocha.MochaOptions & Record<string, unknown>;

export interface Reporter {
  done?(failures: number, exit: (failures: number) => void): void;
}

export type ReporterClass = new (runner: Mocha.Runner, config: Config) => Reporter;

interface Installation extends Framework {
  readonly Mocha: typeof Mocha;
  readonly folder: string;
}

function installedAt(from: string): Installation {
  const require = createRequire(from);
  const loaded = require('mocha') as typeof Mocha | { default: typeof Mocha };
  const manifest = require.resolve('mocha/package.json');
  return {
    name: 'Mocha',
    version: (require(manifest) as Framework).version,
    // Mocha 12 is an ES module.
    Mocha: typeof loaded === 'function' ? loaded : loaded.default,
    folder: path.dirname(manifest),
  };
}

let installation: Installation | undefined;

/** A link to this package, a monorepo or a global Mocha can put another copy nearer to us. */
export function running(): Installation {
  try {
    return (installation ??= installedAt(realpathSync(process.argv[1] ?? '')));
  } catch {
    return (installation = installedAt(import.meta.url));
  }
}

function has(found: unknown, what: string, loss: string): boolean {
  return hasPrivateApi(found, running(), what, loss);
}

/** A module from Mocha's `lib` folder, if it is there. */
export function loadInternal(name: string): Record<string, unknown> | undefined {
  const stem = path.join(running().folder, 'lib', name);
  const file = [`${stem}.js`, `${stem}.cjs`].find((candidate) => existsSync(candidate));
  return file ? (createRequire(file)(file) as Record<string, unknown>) : undefined;
}

type Around<Self> = (self: Self, call: () => unknown, args: unknown[]) => unknown;

/** Puts `around` in the place of a method. It may change `args` before it makes the call. */
export function intercept<Self extends object>(
  owner: Self,
  name: string,
  around: Around<Self>,
): void {
  const original: unknown = Reflect.get(owner, name);
  if (typeof original !== 'function') return;
  Reflect.set(owner, name, function (this: Self, ...args: unknown[]) {
    return around(this, () => original.apply(this, args), args);
  });
}

/** For what is used before a run has begun, or too often to be checked each time. */
export function checkInternals(): void {
  const { Mocha } = running();
  const unheard = 'a failure before or after the tests can leave an old report in place';
  for (const name of ['loadFiles', 'loadFilesAsync', 'runGlobalSetup', 'runGlobalTeardown']) {
    has(name in Mocha.prototype, `Mocha#${name}`, unheard);
  }
  has('runAsync' in Mocha.Runner.prototype, 'Runner#runAsync', 'wrappers are not supported');
  has('_reporter' in withReporter('spec'), 'Mocha#_reporter', unheard);
  has('retriedTest' in Mocha.Test.prototype, 'Test#retriedTest', 'each retry counts as a test');
}

function withReporter(name: string): Mocha {
  const { prototype } = running().Mocha;
  return prototype.reporter.call(Object.create(prototype, { options: { value: {} } }), name);
}

/** Finds a reporter as Mocha would, with Mocha's errors. */
export function resolveReporter(name: string): ReporterClass {
  return Object.values(withReporter(name)).find((x) => typeof x === 'function') as ReporterClass;
}

export function loadFilesNow(mocha: Mocha): void {
  (mocha as unknown as { loadFiles(): void }).loadFiles();
}

export function reporterOf(mocha: Mocha): ReporterClass | undefined {
  return (mocha as unknown as { _reporter?: ReporterClass })._reporter;
}

/** A retry is a copy of the test that was declared. */
export function originalOf(test: Mocha.Test): Mocha.Test {
  return (test as { retriedTest?(): Mocha.Test | undefined }).retriedTest?.() ?? test;
}

/** Says whether `--grep` and `--invert` leave a test out. Without them there is no such function. */
export function grepFilter(runner: Mocha.Runner): ((test: Mocha.Test) => boolean) | undefined {
  const { _grep, _invert } = runner as unknown as { _grep: RegExp; _invert?: boolean };
  const found = '_grep' in runner && '_invert' in runner;
  if (!has(found, 'Runner#_grep or #_invert', 'what --grep leaves out is reported as not run')) {
    return undefined;
  }
  if (_grep.source === '.*' && !_invert) return undefined;
  // `search` leaves the position of a global pattern alone, for Mocha's own use of it.
  return (test) => test.fullTitle().search(_grep) >= 0 === Boolean(_invert);
}

export function ignoreOnly(suite: Mocha.Suite): void {
  const found = '_onlyTests' in suite && '_onlySuites' in suite;
  if (has(found, 'Suite#_onlyTests or #_onlySuites', '.only stays in force')) {
    Object.assign(suite, { _onlyTests: [], _onlySuites: [] });
  }
}

export interface ParallelRunner extends Mocha.Runner {
  isParallelMode(): boolean;
  workerReporter(file: string): void;
}

export function isParallel(runner: Mocha.Runner): runner is ParallelRunner {
  return (runner as { isParallelMode?(): boolean }).isParallelMode?.() ?? false;
}

type RunFile = (file: string) => Promise<void>;

/** Mocha reports a file that fails to load in a worker, or kills it, without naming the file. */
export function onLostFile(
  runner: Mocha.Runner,
  tell: (file: string, error: unknown) => void,
): void {
  const name = '_createFileRunner';
  has(name in runner, `Runner#${name}`, 'a file that fails to load in a worker is not named');
  intercept(runner, name, (_, call): RunFile => {
    const runFile = call() as RunFile;
    return (file) =>
      runFile(file).catch((error: unknown) => {
        tell(file, error);
        throw error;
      });
  });
}

type BufferedClass = new (
  runner: Mocha.Runner,
  config: Config,
) => { events: unknown[]; done(failures: number, send: unknown): void };

/** Mocha's reporter in a worker, which gathers the `events` that go to the main process. */
export function bufferedReporter(): BufferedClass {
  const loaded = loadInternal('nodejs/reporters/parallel-buffered');
  return (loaded?.ParallelBuffered ?? loaded) as BufferedClass;
}

export function canReportFromWorkers(runner: Mocha.Runner): boolean {
  const { Runner, Suite } = running().Mocha;
  const Buffered = bufferedReporter() as BufferedClass | undefined;
  const found =
    'workerReporter' in runner &&
    typeof Buffered === 'function' &&
    Array.isArray(new Buffered(new Runner(new Suite('')), {}).events);
  const loss = '--parallel gives no workers, start times, retries or unrun tests';
  return has(found, 'ParallelBuffered#events', loss);
}
