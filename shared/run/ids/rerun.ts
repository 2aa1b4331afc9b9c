/** What a rerun asks of one run, and which tests have to run together with those that it names. */
import type { Place, ReportedPlace } from '../../model/events.js';
import { toAscii } from '../../model/text.js';

export interface Rerun {
  /** What failed or was not reached, in this run or in another. */
  readonly ids: readonly string[];
  /** Where those stand, as far as the earlier report says. */
  readonly places: readonly ReportedPlace[];
  /** The files that this run has to run whole, or all of them. */
  readonly files: readonly Place[] | 'all';
  /** A test runs with the rest of its file, so that one that passes only alone is not called flaky. */
  readonly withNeighbours: boolean;
  /** Known failures that have shown themselves, and must not stop the run again. */
  readonly without: readonly string[];
  /** It follows a pass of the same code, and so must not run what an `only` kept from that pass. */
  readonly keepsFocus?: boolean;
}

/** Snapshots are named by the titles with spaces between, so that is what makes two the same. */
function keyOf({ project, file }: Place, titles: readonly string[] = []): string {
  return `${project ?? ''}\0${file ?? ''}\0${titles.join(' ')}`;
}

function nameOf(id: string): string {
  return toAscii(id).replace(/~\d+$/, '');
}

/** A file, or for tests that have none, an outermost suite. */
function unitKey(place: Place): string {
  return keyOf(place, place.file ? [] : place.titles?.slice(0, 1));
}

export class Companions {
  readonly #names: ReadonlySet<string>;
  readonly #tests = new Set<string>();
  /** Each file and suite that holds a named test. */
  readonly #scopes = new Set<string>();
  readonly #wholeUnits = new Set<string>();

  /** With `wholeFiles`, every test that is named brings its file. */
  constructor({ ids, places, files }: Rerun, prefix: string, wholeFiles: boolean) {
    this.#names = new Set(ids.map(nameOf));
    for (const file of files === 'all' ? [] : files) this.#wholeUnits.add(unitKey(file));
    for (const place of places) {
      if ((place.prefix ?? '') !== prefix) continue;
      const { titles = [] } = place;
      this.#tests.add(keyOf(place, titles));
      for (const depth of titles.keys()) this.#scopes.add(keyOf(place, titles.slice(0, depth)));
      if (wholeFiles) this.#wholeUnits.add(unitKey(place));
    }
  }

  runsWhole(place: Place): boolean {
    return this.#wholeUnits.has(unitKey(place));
  }

  /** `group` is a suite or file around the test whose tests depend on each other. */
  includes(id: string, place: Place, group: Place | undefined): boolean {
    return (
      this.runsWhole(place) ||
      this.#names.has(nameOf(id)) ||
      this.#tests.has(keyOf(place, place.titles)) ||
      (group !== undefined && this.#scopes.has(keyOf(group, group.titles)))
    );
  }
}
