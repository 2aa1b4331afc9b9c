/** Every use of what Mocha does not document, tested on each supported version. */
import { existsSync, realpathSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import type Mocha from 'mocha';
import { unsupportedVersion } from '../../shared/toolkit.js';

export type MochaClass = typeof Mocha;
export type Config = Mocha.MochaOptions & Record<string, unknown>;

export interface Reporter {
  done?(failures: number, exit: (failures: number) => void): void;
}

export type ReporterClass = new (runner: Mocha.Runner, config: Config) => Reporter;

/** Mocha 12 is an ES module. */
export function mochaClass(loaded: MochaClass | { default: MochaClass }): MochaClass {
  return typeof loaded === 'function' ? loaded : loaded.default;
}

/** A link to this package, a monorepo or a global Mocha can put another copy nearer to us. */
export function runningMocha(): MochaClass {
  const load = (from: string): MochaClass => mochaClass(createRequire(from)('mocha') as MochaClass);
  try {
    return load(realpathSync(process.argv[1] ?? ''));
  } catch {
    return load(import.meta.url);
  }
}

export function reporterOf(mocha: Mocha): unknown {
  return (mocha as unknown as { _reporter: unknown })._reporter;
}

/** Finds a reporter as Mocha would, with Mocha's errors. */
export function resolveReporter(MochaClass: MochaClass, name: string): ReporterClass {
  const blank = Object.create(MochaClass.prototype, { options: { value: {} } }) as Mocha;
  const holder = MochaClass.prototype.reporter.call(blank, name);
  return reporterOf(holder) as ReporterClass;
}

/** A retry is a copy of the test that was declared. */
export function originalOf(test: Mocha.Test): Mocha.Test {
  return (test as { retriedTest?(): Mocha.Test | undefined }).retriedTest?.() ?? test;
}

/** Whether `--grep` and `--invert` let a test run. */
export function passesGrep(runner: Mocha.Runner, test: Mocha.Test): boolean {
  const { _grep, _defaultGrep, _invert } = runner as unknown as {
    _grep: RegExp;
    _defaultGrep: RegExp;
    _invert?: boolean;
  };
  // `search` leaves the position of a global pattern alone, for Mocha's own use of it.
  return _grep === _defaultGrep || test.fullTitle().search(_grep) >= 0 !== Boolean(_invert);
}

/** With `--delay`, the tests are not all declared until the root suite is told to run. */
export function isDelayed(runner: Mocha.Runner): boolean {
  return Boolean((runner as { _opts?: { delay?: boolean } })._opts?.delay);
}

export function ignoreOnly(suite: Mocha.Suite): void {
  Object.assign(suite, { _onlyTests: [], _onlySuites: [] });
}

type RunFile = (file: string) => Promise<void>;

export interface ParallelRunner extends Mocha.Runner {
  isParallelMode(): boolean;
  workerReporter(file: string): void;
  _createFileRunner?: (...args: unknown[]) => RunFile;
}

/** Mocha reports a file that fails to load in a worker, or kills it, without naming the file. */
export function onLostFile(
  runner: ParallelRunner,
  tell: (file: string, error: unknown) => void,
): void {
  const create = runner._createFileRunner?.bind(runner);
  if (!create) return;
  runner._createFileRunner = (...args) => {
    const runFile = create(...args);
    return (file) =>
      runFile(file).catch((error: unknown) => {
        tell(file, error);
        throw error;
      });
  };
}

/** Loads a module from Mocha's `lib` folder. */
export function loadInternal(packageFile: string, name: string): unknown {
  const require = createRequire(packageFile);
  const stem = path.join(path.dirname(packageFile), 'lib', name);
  const file = [`${stem}.js`, `${stem}.cjs`].find((candidate) => existsSync(candidate));
  if (file) return require(file);
  const { version } = require(packageFile) as { version: string };
  throw unsupportedVersion('Mocha', version, `lib/${name}`);
}
