import { knownOptions, optionsFromText, textOrFalseRule } from '../../../shared/toolkit.js';
import type { Config } from '../internals.js';

export const OWN_OPTIONS = {
  consoleReporter: textOrFalseRule("a reporter's name or path, or false"),
};

export function reporterOptionsOf(config: Config): object {
  return (config.reporterOptions ?? config.reporterOption ?? {}) as object;
}

const TAGS_FLAG = '--testwire.tags=';

/** Of a repeated flag that it does not know, Mocha 12 keeps only the last. */
function flattenedTags(parsed: unknown): string[] {
  const flags = process.argv.filter((word) => word.startsWith(TAGS_FLAG));
  if (flags.length > 1) return flags.map((flag) => flag.slice(TAGS_FLAG.length));
  return [parsed].flat().map(String);
}

/** When Mocha starts a second Node, as for `--import`, the key arrives as `--testwire.slug` and so on. */
function flattenedOptions(config: Config): object {
  const entries = Object.entries(config).flatMap(([key, value]) => {
    const [, name] = /^testwire\.(.+)/.exec(key) ?? [];
    if (!name) return [];
    return [[name, name === 'tags' ? flattenedTags(value) : value]];
  });
  return optionsFromText(Object.fromEntries(entries) as object, OWN_OPTIONS);
}

/** The `testwire` key of the config, overridden by `-O`. */
export function optionsOf(config: Config, given = reporterOptionsOf(config)): unknown {
  const { testwire = flattenedOptions(config) } = config;
  if (typeof testwire !== 'object' || Array.isArray(testwire)) return testwire;
  return { ...testwire, ...optionsFromText(given, OWN_OPTIONS) };
}

/** The same inside a wrapper, which mixes in options that are meant for other reporters. */
export function sharedOptionsOf(config: Config, given: object = {}): unknown {
  return optionsOf(config, knownOptions(given, OWN_OPTIONS));
}

export function consoleReporterOf(options: unknown): string | false | undefined {
  return (options as { consoleReporter?: string | false }).consoleReporter;
}
