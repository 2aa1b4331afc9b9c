/** The files, or under Karma the browsers, that a run has heard of, and the worker of each. */
import type { Worker } from '../model/attempt.js';
import type { Place } from '../model/events.js';
import { inSameFile } from '../model/places.js';
import type { Lanes } from './lanes.js';
import type { OpenFile } from './open-test.js';

export class OpenFiles {
  readonly #files = new Map<string, OpenFile>();
  readonly #lanes: Lanes;
  #latest: OpenFile | undefined;

  constructor(lanes: Lanes) {
    this.#lanes = lanes;
  }

  all(): Iterable<OpenFile> {
    return this.#files.values();
  }

  at(place: Place): OpenFile {
    if (this.#latest && inSameFile(this.#latest.place, place)) return this.#latest;
    const { project, file, route } = place;
    const key = JSON.stringify([project, file, route]);
    this.#latest = this.#files.get(key) ?? {
      place: { project, file, route },
      tests: [],
      awaited: 0,
    };
    this.#files.set(key, this.#latest);
    return this.#latest;
  }

  begin(place: Place, worker: Worker | undefined): void {
    const file = this.at(place);
    file.worker = worker ?? (file.slot ??= this.#lanes.acquireSlot());
  }

  release(file: OpenFile): void {
    if (file.slot !== undefined) this.#lanes.releaseSlot(file.slot);
    file.slot = undefined;
  }
}
