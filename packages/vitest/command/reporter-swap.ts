/** Puts the command's reporter in place of ours, among those that Vitest has made. */
import type { Reporter, Vitest } from 'vitest/node';
import { reportersOf } from '../internals.js';
import { isSubclass, ourOptions, printsConsole } from '../reporter/options.js';

export interface Swapped {
  /** Those of our reporter in the project's config. */
  readonly options: unknown;
  /** No reporter is left that prints what the tests print. */
  readonly isSilent: boolean;
}

/** A reporter that Vitest made without options does not hide those that the config has. */
function saysAnything(options: unknown): boolean {
  return typeof options === 'object'
    ? Object.keys(options ?? {}).length > 0
    : options !== undefined;
}

/** `configured` are the entries of the config, whose options decide the ids. */
export function swapReporters(
  vitest: Vitest,
  reporter: Reporter,
  { configured, keepsOthers }: { configured: readonly unknown[]; keepsOthers: boolean },
): Swapped {
  const { root, reporters: entries } = vitest.config;
  const all = reportersOf(vitest);
  // Those after them are Vitest's own, such as the one that feeds its UI.
  const made = all.slice(0, entries.length);
  const given = [...made, ...configured].map((x) => ourOptions(x, root));
  const options = given.find(saysAnything) ?? given.find(Boolean);

  const isKept = (other: Reporter): boolean =>
    keepsOthers && (!ourOptions(other, root) || isSubclass(other));
  const isSilent = !made.some((other, index) => isKept(other) && printsConsole(entries[index]));
  all.splice(0, made.length, ...made.filter(isKept), reporter);
  return { options, isSilent };
}
