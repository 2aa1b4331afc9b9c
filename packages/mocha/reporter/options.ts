import { optionsFromText, textOrFalseRule } from '../../../shared/toolkit.js';
import type { Config } from '../internals.js';

export const OWN_OPTIONS = {
  consoleReporter: textOrFalseRule("a reporter's name or path, or false"),
};

export function reporterOptionsOf(config: Config): object {
  return (config.reporterOptions ?? config.reporterOption ?? {}) as object;
}

/** The `testwire` key of the config, overridden by `-O`. */
export function optionsOf(config: Config, given = reporterOptionsOf(config)): unknown {
  const { testwire = {} } = config;
  if (typeof testwire !== 'object' || Array.isArray(testwire)) return testwire;
  return { ...testwire, ...optionsFromText(given, OWN_OPTIONS) };
}

/** The same inside a wrapper, which mixes in options that are meant for other reporters. */
export function sharedOptionsOf(config: Config, given: object = {}): unknown {
  return optionsOf(config, { ...given, id: undefined });
}

export function consoleReporterOf(options: unknown): string | false | undefined {
  return (options as { consoleReporter?: string | false }).consoleReporter;
}
