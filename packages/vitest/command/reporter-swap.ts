import type { Plugin } from 'vitest/config';
import type { Reporter } from 'vitest/node';
import { isSubclass, ourOptions, partsOf } from '../reporter/options.js';

/** Puts the driver's reporter in place of ours before Vitest loads any, so ours need not resolve. */
export class ReporterSwap {
  /** Those of our reporter in the project's config. */
  options: unknown;
  /** The project's reporters that still run. */
  others: unknown[] | undefined;
  readonly #named: readonly string[];
  readonly #keepOthers: boolean;

  constructor(named: readonly string[], { keepOthers }: { keepOthers: boolean }) {
    this.#named = named;
    this.#keepOthers = keepOthers;
  }

  plugin(reporter: Reporter): Plugin {
    return {
      name: 'testwire',
      enforce: 'post',
      config: (config) => {
        const test = (config.test ??= {});
        // The root's config comes first. Vitest 5 passes those of its projects through here too.
        this.others ??= this.#choose([test.reporters ?? []].flat(), test.root ?? config.root ?? '');
        test.reporters = [...(this.others as Reporter[]), reporter];
      },
    };
  }

  #choose(configured: readonly unknown[], root: string): unknown[] {
    this.options = configured.map((entry) => ourOptions(entry, root)).find(Boolean);
    if (!this.#keepOthers) return [];
    const named = [...new Set(this.#named)].map(
      (name) => configured.find((entry) => partsOf(entry)[0] === name) ?? name,
    );
    return (named.length > 0 ? named : configured).filter(
      (entry) => !ourOptions(entry, root) || isSubclass(entry),
    );
  }
}
