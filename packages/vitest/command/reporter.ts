/** The reporter of `testwire vitest`. It has one run, which is open before Vitest starts. */
import type { TestProject, Vitest } from 'vitest/node';
import type { SelectingRun, Task } from '../../../shared/driver/index.js';
import { isAtLeast } from '../../../shared/toolkit.js';
import { Selector } from '../reporter/selector.js';

const NODE_POOLS: readonly string[] = ['forks', 'threads', 'vmForks', 'vmThreads'];

interface Opening {
  readonly task: Task;
  /** No other reporter prints what the tests print. */
  readonly echoes: boolean;
  readonly measureCoverage: boolean;
}

/** Vitest 5 tells reporters itself, and in a browser or a custom pool there is nothing to learn. */
function hidesWorkers({ vitest, config }: TestProject): boolean {
  if (isAtLeast(vitest.version, '5') || vitest.config.mergeReports) return false;
  return !config.browser.enabled && NODE_POOLS.includes(config.pool);
}

export class CommandReporter extends Selector {
  async open(run: SelectingRun, vitest: Vitest, opening: Opening): Promise<void> {
    const { task, echoes, measureCoverage } = opening;
    this.beginRun(run, vitest, echoes ? 'all' : 'nothing');
    const identify = vitest.projects.filter(hidesWorkers);
    await this.prepareFor(task, vitest, { identify, measureCoverage });
  }
}
