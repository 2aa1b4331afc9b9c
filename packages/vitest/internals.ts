/** All that the reporter and the driver take from Vitest beyond its documented API. */
import { readFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { format } from 'node:util';
import type {
  Reporter,
  TestCase,
  TestModule,
  TestRunResult,
  TestSpecification,
  Vitest,
} from 'vitest/node';
import { refuse } from '../../shared/driver/index.js';
import {
  hasPrivateApi,
  isAtLeast,
  judgesAmong,
  readSmallFile,
  tooOld,
} from '../../shared/toolkit.js';
import { MESSAGE_PREFIX, UNREACHED, type CollectedFile, type Instructions } from './protocol.js';

/** The first with the reporter events that we use. */
const OLDEST = '3.0';
const NO_LANES = 'worker tags may not match its workers';

interface RunnerTask {
  mode: string;
  readonly name: string;
  readonly meta: object;
  readonly result?: { readonly state: string; readonly pending?: boolean };
}

type RunFiles = (
  files: TestSpecification[],
  options: { allTestsRun: boolean },
) => Promise<TestRunResult>;

interface PrivateVitest {
  runFiles?: (files: TestSpecification[], allTestsRun: boolean) => Promise<TestRunResult>;
  coverageProvider?: { cleanAfterRun?(): Promise<void> } | null;
  /** Public, but only from version 4. */
  disableCoverage?(): void;
}

/** Early versions do not tell reporters which they are. */
export function versionProblem(version: string | undefined, what: string): string | undefined {
  if (version && isAtLeast(version, OLDEST)) return undefined;
  return tooOld({ name: 'Vitest', version: version ?? 'an older one' }, OLDEST, what);
}

function has({ version }: Vitest, found: unknown, what: string, loss: string): boolean {
  return hasPrivateApi(found, { name: 'Vitest', version }, what, loss);
}

function taskOf(entity: TestCase | TestModule): RunnerTask | undefined {
  const { task } = entity as { task?: RunnerTask };
  const loss = 'a test that skips itself counts as not run, and merged blobs may get other ids';
  return has(entity.project.vitest, task?.mode, 'the `task` of a test', loss) ? task : undefined;
}

/** Public only from version 3.1. */
export function metaOf(module: TestModule): object {
  return (module as Partial<TestModule>).meta?.() ?? taskOf(module)?.meta ?? {};
}

/** The path from its project's root that the file had when it ran, perhaps on another machine. */
export function recordedPath(module: TestModule): string | undefined {
  return taskOf(module)?.name;
}

/** The test began, and called `context.skip()`. */
export function skippedItself(testCase: TestCase): boolean {
  return taskOf(testCase)?.result?.pending ?? false;
}

/** The runner gave up on the test. One that was declared as skipped has no result at all. */
export function wasPassedOver(testCase: TestCase): boolean {
  return taskOf(testCase)?.result?.state === 'skip';
}

/** Workers do not send a change of mode, and other reporters would take the test for unfinished. */
export function showAsSkipped(testCase: TestCase): void {
  const task = taskOf(testCase);
  if (task) task.mode = 'skip';
}

export function foundFiles(vitest: Vitest): boolean {
  const { state } = vitest;
  const loss = 'a run that fails before its first file may be said to have found none';
  return has(vitest, 'getPaths' in state, '`state.getPaths`', loss) && state.getPaths().length > 0;
}

export interface ErrorListener {
  errorPrinted(error: unknown): void;
  messageLogged(message: string): void;
}

/** A failed global setup and a missed coverage threshold reach the logger, but no reporter. */
export function overhearErrors(vitest: Vitest, listener: () => ErrorListener | undefined): void {
  const { logger } = vitest;
  const found = 'printError' in logger && 'error' in logger;
  const loss = 'the report may not say why a global setup or a coverage threshold failed';
  if (!has(vitest, found, '`logger.printError` or `logger.error`', loss)) return;
  const printError = logger.printError.bind(logger);
  const logError = logger.error.bind(logger);
  let printing = false;

  logger.printError = (error, options) => {
    // Reporters print the failures of tests this way too, as each file ends.
    if (!options?.project) listener()?.errorPrinted(error);
    printing = true;
    try {
      printError(error, options);
    } finally {
      printing = false;
    }
  };
  logger.error = (...args: unknown[]) => {
    if (!printing) listener()?.messageLogged(format(...args));
    logError(...args);
  };
}

/**
 * Vitest has no channel to a worker that reaches every pool and the browser. The call by which a
 * worker asks where a snapshot lies does, and it comes after the worker has sent its file's tests.
 */
export function answerWorkers(
  vitest: Vitest,
  instruct: (file: CollectedFile) => Instructions,
): boolean {
  const { snapshot } = vitest;
  if (!has(vitest, 'resolvePath' in snapshot, '`snapshot.resolvePath`', NO_LANES)) return false;
  const resolvePath = snapshot.resolvePath.bind(snapshot);
  snapshot.resolvePath = (file, context) =>
    file.startsWith(MESSAGE_PREFIX)
      ? JSON.stringify(instruct(JSON.parse(file.slice(MESSAGE_PREFIX.length)) as CollectedFile))
      : resolvePath(file, context);
  return true;
}

/** Whether the worker's end of that channel was there, which only the worker can tell. */
export function checkWorkerChannel(module: TestModule): boolean {
  const reached = !(UNREACHED in metaOf(module));
  return has(module.project.vitest, reached, "a worker's `rpc.resolveSnapshotPath`", NO_LANES);
}

/** However Vitest is started, it hands the files to one method, and no reporter can change them. */
export function interceptRuns(
  vitest: Vitest,
  intercept: (files: TestSpecification[], runFiles: RunFiles) => Promise<TestRunResult>,
): void {
  const target = vitest as unknown as PrivateVitest;
  const original = target.runFiles?.bind(vitest);
  if (!has(vitest, original, '`runFiles`', 'every file runs') || !original) return;
  target.runFiles = (all) =>
    intercept(all, (files, { allTestsRun }) => original(files, allTestsRun));
}

/** By the time a reporter starts, Vitest has made its provider, whatever the config says later. */
export async function stopCoverage(vitest: Vitest): Promise<void> {
  const target = vitest as unknown as PrivateVitest;
  const provider = target.coverageProvider;
  if (target.disableCoverage) target.disableCoverage();
  else if (has(vitest, 'coverageProvider' in vitest, '`coverageProvider`', 'coverage is measured'))
    target.coverageProvider = null;
  // This frees the folder for other runs, one of which may have removed it already.
  await provider?.cleanAfterRun?.().catch(() => undefined);
}

/** The methods by which a program, or Vitest's own command, has tests run or replayed. */
const STARTS = ['start', 'mergeReports', 'standalone', 'init'];

/** `vitest/node` exports the class only as a type, so it is taken from the chunk that has it. */
async function loadVitestClass(manifest: string): Promise<{ prototype: object } | undefined> {
  const entry = new URL('dist/node.js', pathToFileURL(manifest));
  const imported = /\b(\w+) as Vitest\b[^}]*\} from ['"](.+?)['"]/.exec(
    readFileSync(entry, 'utf8'),
  );
  const [, name, chunk] = imported ?? [];
  if (!name || !chunk) return undefined;
  return ((await import(new URL(chunk, entry).href)) as Record<string, { prototype: object }>)[
    name
  ];
}

/**
 * Has each Vitest wait for `prepare` once it has made its reporters, and before it calls any.
 * Whoever starts one has to load the same chunk and then a config, so this is in place by then.
 * Returns what is wrong, if it cannot be done.
 */
export async function beforeStarting(
  manifest: string,
  version: string,
  prepare: (vitest: Vitest) => Promise<void>,
): Promise<string | undefined> {
  const { prototype } = (await loadVitestClass(manifest)) ?? {};
  if (!prototype || !('start' in prototype)) {
    return `Vitest ${version} lacks a class with \`start\`, which this command needs.`;
  }
  // By its reporters, since Vitest makes new ones and starts again when its config changes.
  const prepared = new WeakSet<object>();
  for (const name of STARTS) {
    const original: unknown = Reflect.get(prototype, name);
    if (typeof original !== 'function') continue;
    Reflect.set(prototype, name, async function (this: Vitest, ...args: unknown[]) {
      if (!prepared.has(reportersOf(this))) {
        prepared.add(reportersOf(this));
        await prepare(this);
      }
      return original.apply(this, args) as unknown;
    });
  }
  return undefined;
}

/** The instances that Vitest calls, in the order of `config.reporters`. */
export function reportersOf(vitest: Vitest): Reporter[] {
  const { reporters } = vitest as { reporters?: Reporter[] };
  return (
    reporters ?? refuse(`Vitest ${vitest.version} lacks \`reporters\`, which this command needs.`)
  );
}

/** The names of those that may fail a run. */
export function judgingReporters(vitest: Vitest): string[] {
  const { reporters } = vitest as { reporters?: Reporter[] };
  has(vitest, reporters, '`reporters`', "a failed test hides other reporters' verdicts");
  return judgesAmong(reporters);
}

export interface NamedReporters {
  /** The entries of the config, also where `--reporter` has replaced them. */
  readonly configured: readonly unknown[];
  /** The config or a flag names some, so these are not what Vitest fills in. */
  readonly isAny: boolean;
}

export async function namedReporters(vitest: Vitest, manifest: string): Promise<NamedReporters> {
  const { configFile, configFileDependencies } = vitest.vite.config;
  const { test } = vitest.vite.config as { test?: { reporters?: unknown } };
  const { reporter = [] } = vitest.config as { reporter?: string | string[] };
  const hasFlag = reporter.length > 0;
  if (test !== (vitest.config as unknown)) {
    const configured = [test?.reporters ?? []].flat();
    return { configured, isAny: hasFlag || configured.length > 0 };
  }
  // Vitest 5 keeps only what it has made of the config. That is read again only if it has to be.
  const source = configFileDependencies.map((file) => readSmallFile(file, Infinity)).join();
  const isAny = hasFlag || source.includes('reporters');
  if (!hasFlag || !source.includes('testwire')) return { configured: [], isAny };
  const { resolveConfig } = (await import(
    new URL('dist/node.js', pathToFileURL(manifest)).href
  )) as {
    resolveConfig: (options: object) => Promise<{ test?: { reporters?: unknown[] } }>;
  };
  const again = await resolveConfig({ config: configFile, root: vitest.config.root, watch: false });
  return { configured: again.test?.reporters ?? [], isAny };
}

export function isBenchmark(vitest: Vitest, [command]: readonly string[]): boolean {
  return (vitest as { mode?: string }).mode === 'benchmark' || command === 'bench';
}
