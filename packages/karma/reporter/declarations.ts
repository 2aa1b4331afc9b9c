/** The tests of one browser in the config. They outlive a page, which may load again or be one of several. */
import type { Place, Run, Test } from '../../../shared/index.js';

export interface Entry {
  readonly test: Test;
  readonly titles: readonly string[];
  /** The browser that speaks for it. karma-parallel runs some suites in all of them. */
  owner?: string;
  /** Its failure is on record, so the same after a restart is no news. */
  failed?: boolean;
}

export class Declarations {
  readonly place: Place;
  readonly #run: Run;
  readonly #byTitles = new Map<string, Entry[]>();

  constructor(run: Run, place: Place) {
    this.#run = run;
    this.place = place;
  }

  /** Returns how a newly loaded page finds its tests. Unless it says which `repeat`, they come in turn. */
  forPage(): (titles: readonly string[], tags: readonly string[], repeat?: number) => Entry {
    const { project, route } = this.place;
    const counts = new Map<Entry[], number>();
    return (titles, tags, repeat) => {
      const key = titles.join('\0');
      const entries = this.#byTitles.get(key) ?? [];
      if (entries.length === 0) this.#byTitles.set(key, entries);
      const index = repeat ?? counts.get(entries) ?? 0;
      counts.set(entries, index + 1);
      let entry: Entry | undefined;
      // The earlier ones come first even if they are another page's, since ids are numbered in turn.
      while (!(entry = entries[index])) {
        entries.push({ test: this.#run.declare({ project, route, titles }, tags), titles });
      }
      return entry;
    };
  }
}
