/** Puts the command's reporter in place of ours, among those that Vitest has made. */
import type { Reporter, Vitest } from 'vitest/node';
import { configuredReporters, hasNamedReporters, reportersOf } from '../internals.js';
import { isSubclass, ourOptions, printsConsole } from '../reporter/options.js';

export interface Swapped {
  /** Those of our reporter in the project's config. */
  readonly options: unknown;
  /** No reporter is left that prints what the tests print. */
  readonly isSilent: boolean;
}

/** `named` drops the reporters that Vitest fills in for a project that names none. */
export function swapReporters(
  vitest: Vitest,
  reporter: Reporter,
  keeps: 'all' | 'named' | 'none',
): Swapped {
  const { root, reporters: entries } = vitest.config;
  const made = reportersOf(vitest);
  // `--reporter` replaces those of the config, whose options still decide the ids.
  const options = [...made, ...configuredReporters(vitest)]
    .map((entry) => ourOptions(entry, root))
    .find(
      (found) => (found && Object.keys(found).length > 0) || (found && typeof found !== 'object'),
    );

  const keepsOthers = keeps === 'all' || (keeps === 'named' && hasNamedReporters(vitest));
  const isKept = (other: Reporter): boolean =>
    keepsOthers && (!ourOptions(other, root) || isSubclass(other));
  const isSilent = !made.some((other, index) => isKept(other) && printsConsole(entries[index]));
  made.splice(0, Infinity, ...made.filter(isKept), reporter);
  return { options, isSilent };
}
