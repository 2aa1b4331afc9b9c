/** Where we step into Jest's main process, each time behind a check. */
import type { Test } from '@jest/test-result';
import type { Config } from '@jest/types';
import { hasPrivateApi } from '../../../shared/toolkit.js';
import type { Lack, Installation } from '../protocol.js';
import { loadPackage, projectIdOf } from './installation.js';

/** What Jest's `runner` option names: it hands test files to workers. */
export interface Runner {
  runTests: (this: Runner, tests: Test[], ...rest: unknown[]) => Promise<void>;
  /** Also hears events that Jest does not know, if a worker sends them. */
  on?: (event: string, listener: (payload: never) => void) => unknown;
  _globalConfig?: Config.GlobalConfig;
}

const FINAL_RESULTS_ONLY = 'the report has neither console output nor the tests that were running';

/** What our test runner may miss in a worker, and what is lost without it. */
const LACKS: Readonly<Record<Lack, readonly [what: string, loss: string]>> = {
  messages: ["a runner that passes on its workers' messages", FINAL_RESULTS_ONLY],
  events: ['the events of jest-circus (handleTestEvent)', FINAL_RESULTS_ONLY],
  tree: ['the tree of tests that jest-circus keeps', FINAL_RESULTS_ONLY],
  filter: ["jest-circus's testNamePattern", 'no test can be left out'],
  snapshots: ['a snapshot state that we know', 'unused snapshots count as obsolete'],
  console: ['BufferedConsole.write', 'the report has no console output'],
};

export function reportLack(jest: Installation, lack: Lack): void {
  hasPrivateApi(false, jest, ...LACKS[lack]);
}

/** Whether we can put our test runner into this project, and find the project's own again. */
export function canReplaceTestRunner(jest: Installation, config: Config.ProjectConfig): boolean {
  const found = projectIdOf(config) && config.testRunner;
  return hasPrivateApi(found, jest, "a project's id or testRunner", FINAL_RESULTS_ONLY);
}

/**
 * Jest shows its runners to nobody, so this waits in their class. `prepare` gets each with its
 * files, and returns those that it is to run. Returns how to undo this.
 */
export function beforeRunningFiles(
  RunnerClass: unknown,
  prepare: (runner: Runner, tests: Test[]) => Test[],
): () => void {
  const { prototype } = (RunnerClass ?? {}) as { prototype?: Partial<Runner> };
  const runTests = prototype?.runTests;
  if (!prototype || !runTests) return () => undefined;
  prototype.runTests = async function (this: Runner, tests, ...rest) {
    const prepared = prepare(this, tests);
    if (prepared.length > 0) await runTests.call(this, prepared, ...rest);
  };
  return () => {
    prototype.runTests = runTests;
  };
}

/** Jest asks each reporter once for its error, and tells the others nothing of the answer. */
export function onCoverageVerdict(jest: Installation, listener: (error?: Error) => void): void {
  const reporter = loadPackage(jest, '@jest/reporters').CoverageReporter?.prototype;
  const getLastError = reporter?.getLastError;
  const loss = 'a failed test hides whether the coverage threshold was met';
  if (!hasPrivateApi(getLastError, jest, 'CoverageReporter#getLastError', loss) || !reporter)
    return;
  reporter.getLastError = function () {
    reporter.getLastError = getLastError;
    const error = getLastError?.call(this);
    listener(error);
    return error;
  };
}

/** Changes the config that a runner gives to its workers. For listing and selecting only. */
export function overrideInWorkers(jest: Installation, runner: Runner, overrides: object): void {
  const config = runner._globalConfig;
  if (hasPrivateApi(config && runner.on, jest, "a runner's config or events", FINAL_RESULTS_ONLY)) {
    runner._globalConfig = Object.freeze({ ...config, ...overrides } as Config.GlobalConfig);
  }
}

/** The config is frozen by the time that a reporter sees it, but not the values in it. */
export function emptySetting(jest: Installation, value: object | null | undefined): void {
  if (!value) return;
  const emptied = Array.isArray(value)
    ? Reflect.set(value, 'length', 0)
    : Object.keys(value).every((key) => Reflect.deleteProperty(value, key));
  hasPrivateApi(emptied, jest, 'coverage settings that can be changed', 'they stay in force');
}
