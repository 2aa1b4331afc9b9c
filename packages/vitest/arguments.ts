/** From the command's arguments and the project's config to the options that Vitest is run with. */
import path from 'node:path';
import type { Plugin } from 'vitest/config';
import type { CliOptions, parseCLI, Reporter } from 'vitest/node';
import { UsageError } from '../../shared/usage-error.js';
import { ourOptions, partsOf } from './config.js';

export interface Arguments {
  readonly filters: string[];
  readonly options: CliOptions;
  /** Those given with `--reporter`. They replace the configured ones. */
  readonly reporters: readonly string[];
}

const OTHER_COMMANDS = ['bench', 'complete', 'init', 'list'];

/** `parseCLI` leaves out these last steps of Vitest's own command. */
export function parseArguments(args: readonly string[], parse: typeof parseCLI): Arguments {
  const [command = ''] = args;
  if (OTHER_COMMANDS.includes(command)) {
    const hint = command === 'list' ? 'Use --list instead.' : 'Run it with vitest itself.';
    throw new UsageError(`"vitest ${command}" runs no tests. ${hint}`);
  }

  const { filter, options: parsed } = parse(['vitest', ...args]);
  const { reporter = [], exclude, ...options } = parsed as CliOptions & { reporter?: string[] };
  if (exclude) Object.assign(options, { cliExclude: [exclude].flat() });
  if (filter.some((part) => part.includes(':'))) options.includeTaskLocation ??= true;
  if (typeof options.typecheck?.only === 'boolean') options.typecheck.enabled ??= true;
  return {
    filters: filter.map((part) => path.normalize(part).replaceAll(path.sep, '/')),
    options: { ...options, run: true, watch: false, standalone: false, ui: false },
    reporters: [reporter].flat().map((name) => (/^\.\.?\//.test(name) ? path.resolve(name) : name)),
  };
}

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
    return (named.length > 0 ? named : configured).filter((entry) => !ourOptions(entry, root));
  }
}
