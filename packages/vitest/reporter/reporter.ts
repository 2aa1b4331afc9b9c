/** The reporter that a project's config names. It decides when runs are opened and closed. */
import type { TestSpecification, Vitest } from 'vitest/node';
import { isDriven, refuseToSelect, taskFromCommand } from '../../../shared/driver/index.js';
import type { Options } from '../../../shared/index.js';
import { startSelectingRun, UsageError } from '../../../shared/toolkit.js';
import { versionProblem } from '../internals.js';
import { failUnlessBegun, isVitestCommand, noteBegun } from './early-exit.js';
import { OPTIONS, printsConsole, setupOf, withOutputFile } from './options.js';
import { Selector } from './selector.js';

function isSelecting(): boolean {
  return (taskFromCommand('vitest')?.mode ?? 'run') !== 'run';
}

export class ConfiguredReporter extends Selector {
  /** Tells this class from its subclasses. */
  static readonly [OPTIONS] = true;
  readonly [OPTIONS]: Options | undefined;
  #vitest: Vitest | undefined;

  constructor(options?: Options) {
    super();
    this[OPTIONS] = options;
    failUnlessBegun(options);
  }

  /** All but the wait for coverage to stop is done at once, in case a wrapper does not await it. */
  onInit(vitest: Vitest): Promise<void> | undefined {
    noteBegun();
    // The command keeps a subclass for its own sake, and reports by itself.
    if (isDriven('vitest')) return;
    const isNew = this.#adopt(vitest);
    const { config } = vitest;
    const task = isSelecting() ? taskFromCommand('vitest') : undefined;
    if (task && (config.mergeReports || config.standalone)) {
      refuseToSelect('vitest', 'Vitest starts no tests with --merge-reports or --standalone');
    }
    if (task) config.watch = false;
    // In standalone mode nothing runs until a file changes.
    if (!config.standalone) this.#open(vitest);
    return task && isNew ? this.prepareFor(task, vitest) : undefined;
  }

  override onTestRunStart(files: readonly TestSpecification[] = []): void {
    const [first] = files;
    if (!this.#vitest && first && !isDriven('vitest')) {
      if (isSelecting())
        refuseToSelect('vitest', 'Vitest ran files before it started its reporters');
      this.#adopt(first.project.vitest);
    }
    this.ensureRun();
    super.onTestRunStart(files);
  }

  onWatcherStart(): void {
    this.closeRun();
  }

  protected override ensureRun(): void {
    if (this.#vitest && !this.isRunning) this.#open(this.#vitest);
  }

  /** Returns false for the same Vitest, which starts its reporters again when its config changes. */
  #adopt(vitest: Vitest): boolean {
    if (vitest === this.#vitest) return false;
    const problem = versionProblem(vitest.version, 'testwire/vitest');
    if (problem) {
      const run = startSelectingRun(setupOf(vitest, this[OPTIONS]));
      run.end({ failure: problem });
      run.close();
      throw new UsageError(problem);
    }
    if (!isVitestCommand) vitest.onClose(() => this.closeRun());
    this.#vitest = vitest;
    return true;
  }

  #open(vitest: Vitest): void {
    this.closeRun();
    const { config } = vitest;
    // This reporter is one of those that may print.
    const soleReporter = config.reporters.filter(printsConsole).length < 2;
    const run = startSelectingRun({
      ...setupOf(vitest, withOutputFile(this[OPTIONS], config)),
      soleReporter,
      watching: config.watch,
      embedded: !isVitestCommand,
    });
    this.beginRun(run, vitest, soleReporter ? 'unattached' : 'nothing');
  }
}
