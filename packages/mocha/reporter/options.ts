import type { RunSetup } from '../../../shared/index.js';
import { optionsFromText, textOrFalseRule } from '../../../shared/toolkit.js';
import type { Config } from '../internals.js';

const RULES = { consoleReporter: textOrFalseRule("a reporter's name or path, or false") };

// Taken at load, before a test file can change it.
export const ROOT = process.cwd();

/** The `testwire` key of the config, overridden by `-O`. */
export function optionsOf(config: Config): unknown {
  const { testwire = {} } = config;
  if (typeof testwire !== 'object' || Array.isArray(testwire)) return testwire;
  const given: unknown = config.reporterOptions ?? config.reporterOption ?? {};
  return { ...testwire, ...optionsFromText(given as object, RULES) };
}

export function consoleReporterOf(options: unknown): string | false | undefined {
  return (options as { consoleReporter?: string | false }).consoleReporter;
}

export function setupFor(config: Config, options: unknown): RunSetup {
  const testsShareProcess = !config.parallel || (config.jobs ?? 2) < 2;
  return {
    framework: 'mocha',
    root: ROOT,
    options,
    ownOptions: RULES,
    testsShareProcess,
    watching: Boolean(config.watch),
    embedded: !config.spec,
  };
}
