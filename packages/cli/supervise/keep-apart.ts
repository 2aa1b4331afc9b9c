/** Makes one report of several runs, each of which numbers its lanes and names its tests alone. */
import type { RunEvent, TestEvent, TestResult } from '../../../shared/model/events.js';
import { isWorkerTag } from '../../../shared/model/tags.js';
import { warn } from '../../../shared/process/files.js';
import { Lanes } from '../../../shared/run/lanes.js';

/** The second run that reports an id gets `~run2` after it, so that no outcome hides another. */
export class SharedIds {
  readonly #runsById = new Map<string, string[]>();
  #warned = false;

  apart(event: TestEvent, run: string): RunEvent {
    const { id } = event.test;
    const runs = this.#runsById.get(id) ?? [];
    if (!runs.includes(run)) runs.push(run);
    this.#runsById.set(id, runs);
    if (runs[0] === run) return event;

    const numbered = `${id}~run${runs.indexOf(run) + 1}`;
    if (!this.#warned) {
      warn(
        `two runs have a test with the id "${id}", so the later one is reported as "${numbered}". ` +
          'Give each config a "prefix" option, and the ids will not depend on their order.',
      );
    }
    this.#warned = true;
    return { ...event, test: { ...event.test, id: numbered } } as RunEvent;
  }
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
