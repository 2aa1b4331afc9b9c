/** Why Jest fails a run, for the runs in which no test may have failed. */
import type { AggregatedResult } from '@jest/test-result';
import type { Config } from '@jest/types';
import { althoughNoTestFailed, relativeFile } from '../../../shared/toolkit.js';

function obsoleteSnapshots({ snapshot }: AggregatedResult, root: string): string[] {
  const keys = snapshot.uncheckedKeysByFile.flatMap(({ filePath, keys }) =>
    keys.map((key) => `${key}, of ${relativeFile(root, filePath)}`),
  );
  return keys.concat(snapshot.filesRemovedList.map((file) => relativeFile(root, file)));
}

export function whyFailed(results: AggregatedResult, config: Config.GlobalConfig): string {
  const obsolete = results.snapshot.failure ? obsoleteSnapshots(results, config.rootDir) : [];
  if (obsolete.length > 0) {
    return ['These snapshots are obsolete ("jest -u" removes them):', ...obsolete].join('\n  ');
  }
  const cause =
    config.collectCoverage && config.coverageThreshold
      ? 'a coverage threshold was missed, or another reporter had an error'
      : 'another reporter had an error';
  return althoughNoTestFailed('Jest failed the run', cause);
}
