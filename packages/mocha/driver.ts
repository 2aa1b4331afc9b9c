/** Runs Mocha's own command in this process, with our reporter in front of the configured one. */
import { createRequire } from 'node:module';
import path from 'node:path';
import type Mocha from 'mocha';
import {
  resolveFromProject,
  type DriverContext,
  type SelectingRun,
} from '../../shared/driver/index.js';
import { namesOurReporter } from '../../shared/toolkit.js';
import { neededFiles } from './command/file-filter.js';
import { loadInternal, mochaClass, type Config, type MochaClass } from './internals.js';
import { consoleReporterOf, optionsOf } from './reporter/options.js';
import { defineReporter } from './reporter/reporter.js';

interface NodeFlags {
  isNodeFlag: (name: string) => boolean;
  impliesNoTimeouts: (name: string) => boolean;
  unparseNodeFlags: (flags: Config) => string[];
}

/** Mocha's own script would start a second Node for these, out of our reach. */
function takeNodeFlags(config: Config, packageFile: string): { config: Config; flags: string[] } {
  const { isNodeFlag, impliesNoTimeouts, unparseNodeFlags } = loadInternal(
    packageFile,
    'cli/node-flags',
  ) as NodeFlags;
  const { 'node-option': nodeOptions, ...rest } = config;
  const own = Object.entries(rest).filter(([name]) => !isNodeFlag(name));
  const node = Object.entries(rest)
    .filter(([name]) => isNodeFlag(name))
    .map(([name, value]): [string, unknown] => [name.replace(/^v8-(?!options)/, ''), value]);

  const flags =
    (nodeOptions as string[] | undefined)?.map((flag) => `--${flag}`) ??
    unparseNodeFlags(Object.fromEntries(node));
  if (flags.some((flag) => impliesNoTimeouts(flag.slice(2)))) own.push(['timeout', 0]);
  return { config: Object.fromEntries(own), flags };
}

function loadOnlyNeededFiles(
  MochaClass: MochaClass,
  currentRun: () => SelectingRun | undefined,
): void {
  // eslint-disable-next-line @typescript-eslint/unbound-method -- it is called with its own `this`
  const { loadFilesAsync } = MochaClass.prototype;
  MochaClass.prototype.loadFilesAsync = function (this: Mocha, ...args) {
    MochaClass.prototype.loadFilesAsync = loadFilesAsync;
    const run = currentRun();
    const { file = [] } = this.options as { file?: string[] };
    if (run) this.files = neededFiles(run, this.files, file);
    return loadFilesAsync.apply(this, args);
  };
}

/** Listing and selection prune one tree, in one process. A listing runs no global fixture. */
const OVERRIDES: Record<DriverContext['mode'], Config> = {
  run: {},
  select: { parallel: false, 'fail-zero': false },
  list: {
    parallel: false,
    'fail-zero': false,
    enableGlobalSetup: false,
    enableGlobalTeardown: false,
  },
};

export default function drive(context: DriverContext): void {
  const packageFile = resolveFromProject('mocha/package.json');
  const { loadOptions } = loadInternal(packageFile, 'cli/options') as {
    loadOptions: (args: string[]) => Config;
  };
  const { config, flags } = takeNodeFlags(loadOptions([...context.args]), packageFile);
  context.requireNodeFlags(flags);

  const MochaClass = mochaClass(
    createRequire(packageFile)(path.dirname(packageFile)) as MochaClass,
  );
  const isOurs = namesOurReporter(config.reporter, 'mocha');
  // `spec` is what Mocha fills in when the project names no reporter.
  const configured = isOurs
    ? consoleReporterOf(optionsOf({ testwire: config.testwire }))
    : config.reporter;
  const beside = context.mode !== 'list' && typeof configured === 'string' && configured !== 'spec';

  let run: SelectingRun | undefined;
  const reporter = defineReporter(MochaClass, {
    startRun: (setup) => (run = context.startRun(setup)),
    // `-O` belongs to the configured reporter, whichever that is.
    optionsOf: (parsed) => optionsOf(isOurs ? parsed : { testwire: parsed.testwire }),
    consoleReporter: beside && configured,
    selecting: context.mode === 'select',
    capture: true,
  });
  Object.assign(MochaClass.reporters, { testwire: reporter });
  if (context.mode === 'select') loadOnlyNeededFiles(MochaClass, () => run);

  const { main } = loadInternal(packageFile, 'cli/cli') as {
    main: (args: string[], config: Config) => unknown;
  };
  main([], { ...config, ...OVERRIDES[context.mode], watch: false, reporter: 'testwire' });
}
