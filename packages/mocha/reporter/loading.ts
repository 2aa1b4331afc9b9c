/** Follows Mocha as it loads files: how long each takes, and which tests each brings. */
import type Mocha from 'mocha';
import type { Place } from '../../../shared/index.js';
import { startClock } from '../../../shared/portable.js';
import { adopt, placeOfFile } from './places.js';

const now = startClock();

class Loading {
  readonly times = new Map<string, number>();
  place: Place = {};

  constructor(root: Mocha.Suite) {
    let before = { time: 0, tests: 0, suites: 0 };
    root.on('pre-require', (_: unknown, file: string | null) => {
      if (file) this.place = placeOfFile(file);
      before = { time: now(), tests: root.tests.length, suites: root.suites.length };
    });
    root.on('post-require', (_: unknown, file: string) => {
      this.times.set(placeOfFile(file).file, now() - before.time);
      for (const test of root.tests.slice(before.tests)) adopt(test, file);
      for (const suite of root.suites.slice(before.suites)) adopt(suite, file);
    });
  }
}

const loadings = new WeakMap<Mocha.Suite, Loading>();

/** Returns a function that says which file is loading. */
export function watchLoading(root: Mocha.Suite): () => Place {
  const loading = loadings.get(root) ?? new Loading(root);
  loadings.set(root, loading);
  return () => loading.place;
}

/** Milliseconds by file. */
export function loadTimesOf(root: Mocha.Suite): Iterable<[string, number]> {
  return loadings.get(root)?.times ?? [];
}
