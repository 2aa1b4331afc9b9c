/** The reporter that the command adds. Its first run is open before Vitest starts. */
import type { TestProject, TestSpecification, Vitest } from 'vitest/node';
import type { CommandContext, Task } from '../../../shared/driver/index.js';
import { isAtLeast } from '../../../shared/toolkit.js';
import { setupOf } from '../reporter/options.js';
import { Selector } from '../reporter/selector.js';
import type { Swapped } from './reporter-swap.js';

const NODE_POOLS: readonly string[] = ['forks', 'threads', 'vmForks', 'vmThreads'];

/** Vitest 5 tells reporters itself, and in a browser or a custom pool there is nothing to learn. */
function hidesWorkers({ vitest, config }: TestProject): boolean {
  if (isAtLeast(vitest.version, '5') || vitest.config.mergeReports) return false;
  return !config.browser.enabled && NODE_POOLS.includes(config.pool);
}

export class CommandReporter extends Selector {
  readonly #context: CommandContext;
  readonly #vitest: Vitest;
  #swapped: Swapped | undefined;

  constructor(context: CommandContext, vitest: Vitest) {
    super();
    this.#context = context;
    this.#vitest = vitest;
  }

  async open(task: Task, swapped: Swapped): Promise<void> {
    const vitest = this.#vitest;
    const { ownsProcess, args } = this.#context;
    this.#swapped = swapped;
    if (!ownsProcess) vitest.onClose(() => this.closeRun());
    // In standalone mode nothing runs until a file changes.
    if (!vitest.config.standalone) this.ensureRun();
    await this.prepareFor(task, vitest, {
      identify: vitest.projects.filter(hidesWorkers),
      measureCoverage: args.some((word) => /^--coverage(\.enabled)?(=true)?$/.test(word)),
    });
  }

  override onTestRunStart(files?: readonly TestSpecification[]): void {
    this.ensureRun();
    super.onTestRunStart(files);
  }

  onWatcherStart(): void {
    this.closeRun();
  }

  protected override ensureRun(): void {
    if (this.isRunning) return;
    const vitest = this.#vitest;
    this.closeRun();
    const run = this.#context.startRun({
      ...setupOf(vitest, this.#swapped?.options),
      watching: vitest.config.watch,
      embedded: !this.#context.ownsProcess,
    });
    this.beginRun(run, vitest, this.#swapped?.isSilent ? 'all' : 'nothing');
  }
}
