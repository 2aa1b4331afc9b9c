/** A selection: the requested tests, and in full the projects that they depend on. */
import type { FullProject, Suite, TestCase, TestError, TestRun } from '@playwright/test/reporter';
import type { SelectingRun } from '../../../shared/driver/index.js';
import type { Place } from '../../../shared/index.js';
import { relativeFile } from '../../../shared/toolkit.js';
import { patternFor } from '../internals/config.js';
import { promote, suitesHave } from '../internals/suites.js';
import type { Preprocessing } from '../reporter/base-reporter.js';
import { LiveRun, type LiveSetup } from '../reporter/live-run.js';
import type { ProjectGraph } from './projects.js';

export interface SelectionSetup extends LiveSetup {
  readonly run: SelectingRun;
  /** Files that are not wanted are loaded all the same. */
  readonly loadsAll?: boolean;
  readonly isRerun?: boolean;
}

export class SelectedRun extends LiveRun {
  protected readonly graph: ProjectGraph;
  readonly #ownIgnores = new Map<FullProject, FullProject['testIgnore']>();
  readonly #isRerun: boolean;
  readonly #wantedFiles: Place[] = [];

  constructor(setup: SelectionSetup, graph: ProjectGraph) {
    super(setup);
    this.graph = graph;
    this.#isRerun = setup.isRerun ?? false;
    if (!setup.loadsAll) this.#ignoreUnwantedFiles(setup);
  }

  override async preprocess({ suite, testRun }: Preprocessing): Promise<void> {
    this.#restoreIgnores();
    // Playwright shards what is left after we have chosen, which here is one shard's already.
    if (this.#isRerun && this.config.shard) testRun.skipSharding();
    // A file may have been asked for by its `__error__` id, and hold no test any more.
    for (const file of this.#wantedFiles) this.run.beginFile(file, 0);
    await super.preprocess({ suite });

    suitesHave(suite, this.config, '_clone');
    suitesHave(suite, this.config, '_addSuite');
    const projects = suite.suites;
    const wanted = projects.flatMap((x) => (this.#isWanted(x) ? (x.project() ?? []) : []));
    const whole = this.projectsToRunWhole?.(wanted) ?? [];
    const needed = this.graph.neededBy([...wanted, ...whole]);
    const readOnly = this.graph.neededBy(projects.map((project) => project.project()));
    for (const entry of projects) {
      const project = entry.project();
      if (!project || needed.has(project)) continue;
      const runs = wanted.includes(project) || whole.includes(project);
      if (readOnly.has(project) && !runs) continue;
      const own = readOnly.has(project) ? promote(suite, entry) : entry;
      if (!whole.includes(project)) this.#prune(own, testRun);
    }
  }

  /** After a load error Playwright begins with no tests, which proves no scope healthy. */
  override onBegin(suite: Suite): void {
    this.translator.keepOnly(suite.allTests(), (test) => test.abandon('Playwright left it out'));
    super.onBegin(suite);
  }

  override onError(error: TestError): void {
    this.#restoreIgnores();
    super.onError(error);
  }

  /** Besides those that the wanted projects depend on. */
  protected projectsToRunWhole?(wanted: readonly FullProject[]): FullProject[];

  #ignoreUnwantedFiles({ run, config, root }: SelectionSetup): void {
    const wanted = config.projects.filter(({ name }) => !name || run.wantsFile({ project: name }));
    const needed = this.graph.neededBy(wanted);
    for (const project of config.projects) {
      const isUnwanted = (file: string): boolean => {
        const place = { project: project.name || undefined, file: relativeFile(root, file) };
        if (!run.wantsFile(place)) return !needed.has(project);
        this.#wantedFiles.push(place);
        return false;
      };
      this.#ownIgnores.set(project, project.testIgnore);
      project.testIgnore = [project.testIgnore, patternFor(isUnwanted)].flat();
    }
  }

  /** Other reporters write the config out. */
  #restoreIgnores(): void {
    for (const [project, testIgnore] of this.#ownIgnores) project.testIgnore = testIgnore;
  }

  #isWanted(entry: Suite | TestCase): boolean {
    if (entry.type === 'test') return this.translator.tests.get(entry)?.selected ?? false;
    return entry.entries().some((child) => this.#isWanted(child));
  }

  #prune(entry: Suite | TestCase, testRun: TestRun): void {
    if (!this.#isWanted(entry)) testRun.exclude(entry);
    else if (entry.type !== 'test') {
      for (const child of [...entry.entries()]) this.#prune(child, testRun);
    }
  }
}
