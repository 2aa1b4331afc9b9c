/** The reporter that a project's config names. */
import type { Config } from '@jest/types';
import type { Options } from '../../shared/options/options.js';
import type { Run } from '../../shared/run/api.js';
import { startRun } from '../../shared/run/start.js';
import { Translator } from './translator.js';

/**
 * Jest sends its config to each worker thread, options included, and fails every file if that holds
 * a function. A property that is not enumerable stays behind.
 */
function keepFunctionsHere(options: Options | undefined): Options | undefined {
  if (typeof options?.normalize !== 'function') return options;
  Reflect.defineProperty(options, 'normalize', { enumerable: false });
  return { ...options, normalize: options.normalize };
}

export class Reporter extends Translator {
  protected run!: Run;
  readonly #options: Options | undefined;

  constructor(config: Config.GlobalConfig, options?: Options) {
    super(config);
    this.#options = keepFunctionsHere(options);
  }

  /** Jest calls this right after the constructor, and shows a status only if it uses workers. */
  onRunStart(_results: unknown, { showStatus }: { showStatus: boolean }): void {
    const { rootDir, shard, reporters } = this.config;
    this.run = startRun({
      framework: 'jest',
      root: rootDir,
      options: this.#options,
      shard: shard?.shardIndex,
      testsShareProcess: !showStatus,
      soleReporter: reporters?.length === 1,
    });
  }
}
