/** Reads Vitest's config: the facts of a run, and the entries of `test.reporters`. */
import path from 'node:path';
import type { Vitest } from 'vitest/node';
import { namesOurReporter } from '../../../shared/driver/project.js';
import type { RunSetup } from '../../../shared/run/open-run.js';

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
  const [reporter, options] = partsOf(entry);
  if (typeof reporter === 'string') {
    const names = [reporter, path.resolve(root, reporter)];
    return names.some((name) => namesOurReporter(name, 'vitest')) ? (options ?? {}) : undefined;
  }
  const isOurs = typeof reporter === 'object' && reporter !== null && OPTIONS in reporter;
  return isOurs ? (reporter[OPTIONS] ?? {}) : undefined;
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
