/** A part of `--split`: its files or tests, and the setup that they would have in a full run. */
import type { FullProject, Suite } from '@playwright/test/reporter';
import type { SelectingRun } from '../../../shared/driver/index.js';
import { readSmallFile } from '../../../shared/toolkit.js';
import type { Command } from '../internals/command-line.js';
import { isFullyParallel, type LoadedConfig } from '../internals/config.js';
import type { Installation } from '../internals/installation.js';
import { orderedWith } from '../internals/suites.js';
import type { Preprocessing } from '../reporter/base-reporter.js';
import { filesOf, titlesOf } from '../reporter/places.js';
import type { ProjectGraph } from './projects.js';
import { SelectedRun, type SelectionSetup } from './selected-run.js';

export interface SplitSetup extends SelectionSetup {
  /** Asked if this part has loaded no test: whether Playwright would fail the whole suite for that. */
  readonly isWronglyEmpty: () => Promise<boolean>;
}

const EVERY_TITLE = String(/.*/);
const MAX_SOURCE_BYTES = 4 * 1024 * 1024;

/** A wrong yes only costs loading time, and after a wrong no the files stay whole. */
function mayAskForParallel(file: string): boolean {
  return /\bparallel\b|\.configure\(/.test(readSmallFile(file, MAX_SOURCE_BYTES) ?? '');
}

/**
 * The suite's files, if they can be dealt out before they are loaded. Only a part that loads them
 * all sees which have tests left after a filter, and which tests may run in any order.
 */
export async function filesBeforeLoading(
  playwright: Installation,
  command: Command,
  loaded: LoadedConfig,
  graph: ProjectGraph,
): Promise<string[]> {
  const flags = command.opts();
  const all = loaded.config.projects;
  const named = flags.project?.map((name) => all.find((project) => project.name === name)) ?? all;
  const projects = [...named, ...graph.neededBy(named)];
  const filters = [
    ...command.args,
    ...[flags.grep, flags.grepInvert, flags.testList, flags.testListInvert],
    ...[flags.lastFailed, flags.onlyChanged],
    ...projects.map((x) => !x || (x.grepInvert ?? String(x.grep) !== EVERY_TITLE)),
  ];
  if (filters.some(Boolean) || flags.fullyParallel || isFullyParallel(loaded)) return [];
  const files = await playwright.testFiles(loaded, new Set(projects.flatMap((x) => x ?? [])));
  return !files || [...new Set(files)].some(mayAskForParallel) ? [] : files;
}

/** A selection within a part, such as a retry. It has to arrive at the plan of the whole part. */
export class SelectionInPart extends SelectedRun {
  readonly #run: SelectingRun;
  readonly #loadsAll: boolean;

  constructor(setup: SelectionSetup, graph: ProjectGraph) {
    super(setup, graph);
    this.#run = setup.run;
    this.#loadsAll = setup.loadsAll ?? false;
  }

  override async preprocess(params: Preprocessing): Promise<void> {
    if (this.#loadsAll) this.#dealOut(params.suite);
    await super.preprocess(params);
  }

  #dealOut(suite: Suite): void {
    const files = filesOf(suite, this.folders).filter(({ tests }) => tests.length > 0);
    this.#run.expectFiles(files.map(({ place }) => place));
    // Playwright runs a setup or teardown project in full, so there is no gain in dividing one.
    const dependencies = this.graph.neededBy(this.config.projects);
    const tests = files.flatMap(({ place: { file = '' }, tests }) =>
      tests.map((test) => ({
        file,
        titles: titlesOf(test),
        group: dependencies.has(test.parent.project()) ? 'file' : orderedWith(test),
        skipped: test.expectedStatus === 'skipped',
      })),
    );
    if (tests.some(({ group }) => group !== 'file')) this.#run.expectTests(tests);
  }
}

export class SplitRun extends SelectionInPart {
  readonly #isWronglyEmpty: SplitSetup['isWronglyEmpty'];

  constructor(setup: SplitSetup, graph: ProjectGraph) {
    super(setup, graph);
    this.#isWronglyEmpty = setup.isWronglyEmpty;
  }

  override async preprocess(params: Preprocessing): Promise<void> {
    if (params.suite.allTests().length === 0 && (await this.#isWronglyEmpty())) {
      throw Object.assign(new Error('No tests found'), { stack: 'Error: No tests found' });
    }
    await super.preprocess(params);
  }

  /** A part that gets a file of a setup or teardown runs it as a full run would. */
  protected override projectsToRunWhole(wanted: readonly FullProject[]): FullProject[] {
    const dependencies = this.graph.neededBy(this.config.projects);
    return [...wanted.filter((x) => dependencies.has(x)), ...this.graph.tornDownBy(wanted)];
  }
}
