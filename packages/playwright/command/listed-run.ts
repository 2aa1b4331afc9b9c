/** `--list`: the tests that a full run would have. */
import type { Suite, TestCase } from '@playwright/test/reporter';
import { isFocused, suitesHave } from '../internals/suites.js';
import { LiveRun, type LiveSetup } from '../reporter/live-run.js';
import type { ProjectGraph } from './projects.js';

/** As in a run, a focused suite means all of its tests unless it holds a focus of its own. */
function focusedIn(entry: Suite | TestCase): TestCase[] {
  if (entry.type === 'test') return isFocused(entry) ? [entry] : [];
  const inner = entry.entries().flatMap(focusedIn);
  return inner.length === 0 && isFocused(entry) ? entry.allTests() : inner;
}

export class ListedRun extends LiveRun {
  readonly #graph: ProjectGraph;

  constructor(setup: LiveSetup, graph: ProjectGraph) {
    super(setup);
    this.#graph = graph;
  }

  /** Playwright's listing ignores `.only`, which a run obeys. */
  override onBegin(suite: Suite): void {
    super.onBegin(suite);
    suitesHave(suite, this.config, '_only');
    const focused = focusedIn(suite);
    if (focused.length === 0) return;
    const needed = this.#graph.neededBy(new Set(focused.map(({ parent }) => parent.project())));
    const setup = suite.suites.filter((project) => needed.has(project.project()));
    this.translator.keepOnly(focused.concat(setup.flatMap((project) => project.allTests())));
  }
}
