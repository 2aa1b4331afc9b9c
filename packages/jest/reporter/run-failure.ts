/** Why Jest fails a run, apart from its tests. */
import type { AggregatedResult } from '@jest/test-result';
import type { Config } from '@jest/types';
import {
  althoughNoTestFailed,
  COVERAGE_CHECK,
  loadedClass,
  relativeFile,
} from '../../../shared/toolkit.js';
import type { Run } from '../../../shared/index.js';
import { onCoverageVerdict } from '../internals/hooks.js';
import type { Installation } from '../protocol.js';

const TEARDOWN_ERROR = 'Jest: Got error running globalTeardown';

function obsoleteSnapshots({ snapshot }: AggregatedResult, root: string): string[] {
  const keys = snapshot.uncheckedKeysByFile.flatMap(({ filePath, keys }) =>
    keys.map((key) => `${key}, of ${relativeFile(root, filePath)}`),
  );
  return keys.concat(snapshot.filesRemovedList.map((file) => relativeFile(root, file)));
}

/** These fail the run whether or not a test has failed. */
export function obsoleteSnapshotsIn(results: AggregatedResult, root: string): string | undefined {
  const obsolete = results.snapshot.failure ? obsoleteSnapshots(results, root) : [];
  const heading = 'These snapshots are obsolete ("jest -u" removes them):';
  return obsolete.length > 0 ? [heading, ...obsolete].join('\n  ') : undefined;
}

export function whyFailed(config: Config.GlobalConfig): string {
  const cause =
    config.collectCoverage && config.coverageThreshold
      ? 'a coverage threshold was missed, or another reporter had an error'
      : 'another reporter had an error';
  return althoughNoTestFailed('Jest failed the run', cause);
}

/** Call it before a selection takes the thresholds away. */
export function watchThresholds(
  run: Run,
  config: Config.GlobalConfig,
  jest: Installation | undefined,
): void {
  if (!config.collectCoverage || Object.keys(config.coverageThreshold ?? {}).length === 0) return;
  const check = run.check(COVERAGE_CHECK);
  if (!jest) return;
  onCoverageVerdict(jest, (error) => {
    if (error) check.fail(`The coverage threshold was missed:\n${error.message}`);
    else check.pass();
  });
}

/** Any reporter can fail the run, and a failed test would hide that it has. */
export async function watchOtherReporters(run: Run, config: Config.GlobalConfig): Promise<void> {
  for (const [file] of config.reporters ?? []) {
    const reporter = (await loadedClass<{ getLastError?: () => unknown }>(file))?.prototype;
    const getLastError = reporter?.getLastError;
    if (!reporter || !getLastError) continue;
    reporter.getLastError = function () {
      reporter.getLastError = getLastError;
      const error = getLastError.call(this);
      if (error) run.fail(error, {}, `The reporter ${run.relativePath(file)} failed the run`);
      return error;
    };
  }
}

/** Jest tells no reporter of this failure. It prints it, and exits as it does for a failed test. */
export function watchGlobalTeardown(run: Run): void {
  const print = console.error;
  run.suspect('The global teardown may have failed');
  console.error = (...args: unknown[]) => {
    const [text] = args;
    if (typeof text === 'string' && text.includes(TEARDOWN_ERROR)) run.fail(text);
    print(...args);
  };
}
