/** The reporter that the command adds. Its first run is open before Vitest starts. */
import type { RunnerTaskResultPack } from 'vitest';
import type { TestCase, TestProject, TestSpecification, Vitest } from 'vitest/node';
import type { CommandContext, Task } from '../../../shared/driver/index.js';
import { beforeExiting } from '../../../shared/toolkit.js';
import { setupOf } from '../reporter/options.js';
import { Selector } from '../reporter/selector.js';
import type { Swapped } from './reporter-swap.js';
import { Stragglers } from './stragglers.js';

const NODE_POOLS: readonly string[] = ['forks', 'threads', 'vmForks', 'vmThreads'];

/** In a browser or a custom pool, our setup file could learn nothing. */
function hasNodeWorkers({ vitest, config }: TestProject): boolean {
  if (vitest.config.mergeReports) return false;
  return !config.browser.enabled && NODE_POOLS.includes(config.pool);
}

export class CommandReporter extends Selector {
  readonly #context: CommandContext;
  readonly #vitest: Vitest;
  readonly #begun = new WeakSet<object>();
  readonly #stragglers = new Stragglers((id, hasEnded) => {
    const testCase = this.openTestCase(id);
    if (testCase && hasEnded) this.onTestCaseResult(testCase);
    else if (testCase) this.onTestCaseReady(testCase);
  });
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
    const stopWaiting = beforeExiting(() => this.#stragglers.flush());
    vitest.onClose(() => {
      this.#stragglers.flush();
      stopWaiting();
    });
    if (!ownsProcess) vitest.onClose(() => this.closeRun());
    // In standalone mode nothing runs until a file changes.
    if (!vitest.config.standalone) this.ensureRun();
    await this.prepareFor(task, vitest, {
      identify: vitest.projects.filter(hasNodeWorkers),
      // The figures of a rerun would be taken for those of the whole suite.
      measureCoverage:
        !task.isRerun && args.some((word) => /^--coverage(\.enabled)?(=true)?$/.test(word)),
    });
  }

  override onTestRunStart(files?: readonly TestSpecification[]): void {
    this.ensureRun();
    super.onTestRunStart(files);
  }

  onTaskUpdate(packs: readonly RunnerTaskResultPack[]): void {
    this.#stragglers.hear(packs);
  }

  override onTestCaseReady(testCase: TestCase): void {
    const test = this.openTest(testCase);
    if (!test || this.#begun.has(test)) return;
    this.#begun.add(test);
    super.onTestCaseReady(testCase);
  }

  override onTestRunEnd(...ending: Parameters<Selector['onTestRunEnd']>): void {
    this.#stragglers.flush();
    super.onTestRunEnd(...ending);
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
