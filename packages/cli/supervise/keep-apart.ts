/** Makes one report of several runs, each of which numbers its lanes and names its tests alone. */
import type { RunEvent, TestEvent, TestResult } from '../../../shared/model/events.js';
import { isWorkerTag } from '../../../shared/model/tags.js';
import { withoutRunNumber } from '../../../shared/model/unfinished.js';
import { warn } from '../../../shared/process/files.js';
import { Lanes } from '../../../shared/run/lanes.js';

/** The ids that the runs of a command have reported in its passes so far, by their invocations. */
export type IdsByRun = Map<string, Set<string>>;

/** The second run that reports an id gets `~run2` after it, so that no outcome hides another. */
export class SharedIds {
  readonly #runsById = new Map<string, string[]>();
  readonly #earlier: IdsByRun | undefined;
  readonly #invocations = new Map<string, ReadonlySet<string>>();
  #warned = false;

  constructor(earlier?: IdsByRun) {
    this.#earlier = earlier;
  }

  /** A run keeps the ids that it had in earlier passes, even those that it now leaves out. */
  identify(run: string, invocations: readonly string[]): void {
    for (const invocation of invocations) {
      if (this.#invocations.get(run)?.has(invocation)) continue;
      for (const id of this.#earlier?.get(invocation) ?? []) this.#claim(withoutRunNumber(id), run);
    }
    this.#invocations.set(run, new Set(invocations));
  }

  apart(event: TestEvent, run: string): RunEvent {
    const { id } = event.test;
    const numbered = numberedId(id, this.#claim(id, run));
    if (numbered === id) return event;

    if (!this.#warned) {
      warn(
        `two runs have a test with the id "${id}", so the later one is reported as "${numbered}". ` +
          'Give each config a "prefix" option, and the ids will not depend on their order.',
      );
    }
    this.#warned = true;
    return { ...event, test: { ...event.test, id: numbered } } as RunEvent;
  }

  /** Adds the ids of this pass to the earlier ones. */
  remember(): void {
    const earlier = this.#earlier;
    if (!earlier) return;
    for (const [id, runs] of this.#runsById) {
      for (const [index, run] of runs.entries()) {
        for (const invocation of this.#invocations.get(run) ?? []) {
          earlier.set(
            invocation,
            (earlier.get(invocation) ?? new Set()).add(numberedId(id, index)),
          );
        }
      }
    }
  }

  /** Returns how many other runs had the id before this one. */
  #claim(id: string, run: string): number {
    const runs = this.#runsById.get(id) ?? [];
    if (!runs.includes(run)) runs.push(run);
    this.#runsById.set(id, runs);
    return runs.indexOf(run);
  }
}

function numberedId(id: string, runsBefore: number): string {
  return runsBefore === 0 ? id : `${id}~run${runsBefore + 1}`;
}

export class SharedLanes {
  readonly #lanes = new Lanes();

  apart(event: RunEvent, run: string): RunEvent {
    const { tags: ownTags, attempts: ownAttempts } = (event.test ?? {}) as Partial<TestResult>;
    if (!ownTags?.some(isWorkerTag)) return event;
    const lane = (tag: string, final: boolean): string => this.#lanes.tag(`${run} ${tag}`, final);
    const tags = ownTags.map((tag) =>
      isWorkerTag(tag) ? lane(tag, event.type === 'finished') : tag,
    );
    const attempts = ownAttempts?.map((x) => (x.lane ? { ...x, lane: lane(x.lane, false) } : x));
    const test = { ...event.test, tags, attempts };
    return { ...event, test } as RunEvent;
  }
}
