/** Runs Mocha's own command in this process, with our reporter in front of the configured one. */
import { createRequire } from 'node:module';
import path from 'node:path';
import {
  adoptCommandLine,
  resolveFromProject,
  type DriverContext,
} from '../../shared/driver/index.js';
import { isAtLeast, tooOld } from '../../shared/toolkit.js';
import { installCommandReporter } from './command/reporter.js';
import { loadInternal, running, type Config } from './internals.js';

/** Before it, `main` takes no config, and so would not hear of our reporter. */
const OLDEST = '9.1';

/** What Mocha's command is made of, by the module in `lib/cli` that has it. */
interface CommandParts {
  options: { loadOptions: (args: string[]) => Config };
  cli: { main: (args: string[], config: Config) => unknown };
  'node-flags': {
    isNodeFlag: (name: string) => boolean;
    impliesNoTimeouts: (name: string) => boolean;
    unparseNodeFlags: (flags: Config) => string[];
  };
}

function load<Name extends keyof CommandParts>(
  context: DriverContext,
  name: Name,
  ...functions: (keyof CommandParts[Name] & string)[]
): CommandParts[Name] {
  const loaded = loadInternal(`cli/${name}`);
  const missing = functions.find((key) => typeof loaded?.[key] !== 'function');
  if (!missing) return loaded as CommandParts[Name];
  return context.refuse(
    `Mocha ${running().version} lacks ${missing} in lib/cli/${name}, which this command needs.`,
  );
}

/** Mocha's own script would start a second Node for these, out of our reach. */
function takeNodeFlags(context: DriverContext, config: Config): Config {
  const { isNodeFlag, impliesNoTimeouts, unparseNodeFlags } = load(
    context,
    'node-flags',
    'isNodeFlag',
    'impliesNoTimeouts',
    'unparseNodeFlags',
  );
  const { 'node-option': nodeOptions, ...rest } = config;
  const own = Object.entries(rest).filter(([name]) => !isNodeFlag(name));
  const node = Object.entries(rest)
    .filter(([name]) => isNodeFlag(name))
    .map(([name, value]): [string, unknown] => [name.replace(/^v8-(?!options)/, ''), value]);

  const flags =
    (nodeOptions as string[] | undefined)?.map((flag) => `--${flag}`) ??
    unparseNodeFlags(Object.fromEntries(node));
  context.requireNodeFlags(flags);
  if (flags.some((flag) => impliesNoTimeouts(flag.slice(2)))) own.push(['timeout', 0]);
  return Object.fromEntries(own);
}

export default function drive(context: DriverContext): void {
  const manifest = resolveFromProject('mocha/package.json');
  const { bin } = createRequire(manifest)(manifest) as { bin: { mocha: string } };
  adoptCommandLine(path.resolve(path.dirname(manifest), bin.mocha), context.args);
  if (!isAtLeast(running().version, OLDEST))
    context.refuse(tooOld(running(), OLDEST, '"testwire mocha"'));

  const { loadOptions } = load(context, 'options', 'loadOptions');
  const config = takeNodeFlags(context, loadOptions([...context.args]));
  const reporter = installCommandReporter(context, config.reporter);
  load(context, 'cli', 'main').main([], { ...config, watch: false, reporter });
}
