import type { Config } from '@jest/types';
import type { Options, RunSetup } from '../../../shared/index.js';

/**
 * Jest sends its config to each worker thread, options included, and fails every file if that holds
 * a function. A property that is not enumerable stays behind.
 */
export function keepFunctionsHere(options: Options | undefined): Options | undefined {
  if (typeof options?.normalize !== 'function') return options;
  Reflect.defineProperty(options, 'normalize', { enumerable: false });
  return { ...options, normalize: options.normalize };
}

export function setupOf({ rootDir, shard }: Config.GlobalConfig, options?: Options): RunSetup {
  return {
    framework: 'jest',
    root: rootDir,
    options,
    shard: shard?.shardIndex,
    shardCount: shard?.shardCount,
    timesFiles: true,
  };
}
