/** Reads Vitest's config: the facts of a run, and the entries of `test.reporters`. */

import type { Vitest } from 'vitest/node';
import type { RunSetup } from '../../../shared/index.js';
import { ourOptionsIn } from '../../../shared/toolkit.js';

/** Where our reporter keeps its options. Registered, since a config may load another copy of it. */
export const OPTIONS = Symbol.for('testwire.vitest.options');

const FILE_REPORTERS: readonly unknown[] = ['blob', 'html', 'json', 'junit'];

/** An entry is a name, a name with options, or an instance. */
export function partsOf(entry: unknown): readonly [reporter: unknown, options?: unknown] {
  return Array.isArray(entry) ? [entry[0], entry[1]] : [entry];
}

export function printsNothing(entry: unknown): boolean {
  return FILE_REPORTERS.includes(partsOf(entry)[0]);
}

/** The options of an entry that is our reporter, and nothing for any other. */
export function ourOptions(entry: unknown, root: string): unknown {
  const [reporter] = partsOf(entry);
  const isOurs = typeof reporter === 'object' && reporter !== null && OPTIONS in reporter;
  return isOurs ? (reporter[OPTIONS] ?? {}) : ourOptionsIn([entry], 'vitest', root)[0];
}

export function setupOf({ config }: Vitest, options: unknown): RunSetup {
  return {
    framework: 'vitest',
    root: config.root,
    options,
    shard: config.shard?.index,
    replayed: Boolean(config.mergeReports),
  };
}
