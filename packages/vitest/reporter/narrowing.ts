/** Cuts a run down to the files and the coverage that a listing or a selection has use for. */
import type { TestSpecification, Vitest } from 'vitest/node';
import type { SelectingRun } from '../../../shared/driver/index.js';
import { stopCoverage } from '../internals.js';
import { specificationPlace } from './places.js';

type Files = TestSpecification[];

/**
 * Takes the cutting of shards from Vitest, which may do it after we have chosen files. They are cut
 * from all the files, so that a selection finds each test in its usual shard.
 */
export function takeOverSharding(vitest: Vitest): (files: Files) => Promise<Files> {
  const { config } = vitest;
  const { shard } = config;
  config.shard = undefined;
  return async (files) => {
    if (!shard) return files;
    if (shard.count > files.length && !config.passWithNoTests) {
      throw new Error(`There are fewer test files (${files.length}) than shards (${shard.count}).`);
    }
    config.shard = shard;
    try {
      return await new config.sequence.sequencer(vitest).shard([...files]);
    } finally {
      config.shard = undefined;
    }
  };
}

export function neededFiles(run: SelectingRun, files: Files): Files {
  run.expectFiles(files.map(specificationPlace));
  return files.filter((file) => run.wantsFile(specificationPlace(file)));
}

/** A part of the suite cannot meet thresholds, and commands that run at once share one folder. */
export async function relaxCoverage(
  vitest: Vitest,
  { measure }: { measure: boolean },
): Promise<void> {
  for (const { config } of [vitest, ...vitest.projects]) {
    config.coverage.thresholds = undefined;
    config.coverage.enabled &&= measure;
  }
  if (!measure) await stopCoverage(vitest);
}
