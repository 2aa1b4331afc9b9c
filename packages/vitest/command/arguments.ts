/** From the command's arguments to the options that Vitest is run with. */
import path from 'node:path';
import type { CliOptions, parseCLI } from 'vitest/node';
import { UsageError } from '../../../shared/toolkit.js';
import { knownOptions } from '../internals.js';

export interface Arguments {
  readonly filters: string[];
  readonly options: CliOptions;
  /** Those given with `--reporter`. They replace the configured ones. */
  readonly reporters: readonly string[];
}

const OTHER_COMMANDS = ['bench', 'complete', 'init', 'list'];

function camelCase(name: string): string {
  return name.replace(/-([a-z])/g, (_, letter: string) => letter.toUpperCase());
}

/** Otherwise a misspelt `--load-list` would run the whole suite. */
function refuseUnknownOptions(args: readonly string[], parse: typeof parseCLI): void {
  const given = args.flatMap((arg) => /^--(?:no-)?([\w-]+)/.exec(arg)?.[1] ?? []);
  if (given.length === 0) return;
  const known = new Set([...knownOptions(parse)].map(camelCase));
  const unknown = given.find((name) => !known.has(camelCase(name)));
  if (unknown === undefined || known.size === 0) return;
  throw new UsageError(`neither testwire nor Vitest has the option --${unknown}.`);
}

/** `parseCLI` leaves out these last steps of Vitest's own command. */
export function parseArguments(args: readonly string[], parse: typeof parseCLI): Arguments {
  const [command = ''] = args;
  if (OTHER_COMMANDS.includes(command)) {
    const hint = command === 'list' ? 'Use --list instead.' : 'Run it with vitest itself.';
    throw new UsageError(`"vitest ${command}" runs no tests. ${hint}`);
  }
  refuseUnknownOptions(args, parse);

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
