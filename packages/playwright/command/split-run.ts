/** A part of `--split`: whole files, and the setup that they would have in a full run. */
import type { FullProject } from '@playwright/test/reporter';
import type { SelectingRun } from '../../../shared/driver/index.js';
import type { Command } from '../internals/command-line.js';
import type { LoadedConfig } from '../internals/config.js';
import type { Installation } from '../internals/installation.js';
import type { Preprocessing } from '../reporter/base-reporter.js';
import { filesOf } from '../reporter/places.js';
import type { ProjectGraph } from './projects.js';
import { SelectedRun, type SelectionSetup } from './selected-run.js';

export interface SplitSetup extends SelectionSetup {
  /** Asked if this part has loaded no test: whether Playwright would fail the whole suite for that. */
  readonly isWronglyEmpty: () => Promise<boolean>;
}

const EVERY_TITLE = String(/.*/);

/**
 * The suite's files, if that is known before they are loaded. With a filter it is not: only a part
 * that loads them all sees which have tests left, and which setup those need.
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
  if (filters.some(Boolean)) return [];
  return (await playwright.testFiles(loaded, new Set(projects.flatMap((x) => x ?? [])))) ?? [];
}

export class SplitRun extends SelectedRun {
  readonly #run: SelectingRun;
  readonly #isWronglyEmpty: SplitSetup['isWronglyEmpty'];

  constructor(setup: SplitSetup, graph: ProjectGraph) {
    super(setup, graph);
    this.#run = setup.run;
    this.#isWronglyEmpty = setup.isWronglyEmpty;
  }

  override async preprocess(params: Preprocessing): Promise<void> {
    const files = filesOf(params.suite, this.folders).filter(({ tests }) => tests.length > 0);
    if (files.length === 0 && (await this.#isWronglyEmpty())) {
      throw Object.assign(new Error('No tests found'), { stack: 'Error: No tests found' });
    }
    this.#run.expectFiles(files.map(({ place }) => place));
    await super.preprocess(params);
  }

  /** A part that gets a file of a setup or teardown runs it as a full run would. */
  protected override projectsToRunWhole(wanted: readonly FullProject[]): FullProject[] {
    const dependencies = this.graph.neededBy(this.config.projects);
    return [...wanted.filter((x) => dependencies.has(x)), ...this.graph.tornDownBy(wanted)];
  }
}
