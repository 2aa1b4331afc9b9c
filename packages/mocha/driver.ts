/** Steps into Mocha's own command, and puts our reporter in front of the configured one. */
import { beforeSpawning, type CommandContext } from '../../shared/driver/index.js';
import { isAtLeast, tooOld } from '../../shared/toolkit.js';
import { installCommandReporter } from './command/reporter.js';
import { intercept, loadInternal, running, type Config } from './internals.js';

const OLDEST = '9.1';
const OUR_NAME = 'testwire/mocha';
const SECOND_NODE = /[\\/]mocha[\\/]lib[\\/]cli[\\/]cli\.js$/;
/** What the first Node was called with, for the second. */
const FIRST_ARGUMENTS = 'TESTWIRE_MOCHA_ARGUMENTS';

/** The second Node gets the config as text, in which a function is lost. */
function restoreFunctions(config: Config, firstArguments: string | undefined): void {
  if (!firstArguments || !('testwire.normalize' in config)) return;
  const { loadOptions } = loadInternal('cli/options') as {
    loadOptions?: (args: unknown) => Config;
  };
  config.testwire = loadOptions?.(JSON.parse(firstArguments)).testwire;
}

export default function drive(context: CommandContext): void {
  const mocha = running();
  // For a Node flag in its config, Mocha's script leaves the run to a second Node.
  const firstArguments = process.env[FIRST_ARGUMENTS];
  Reflect.deleteProperty(process.env, FIRST_ARGUMENTS);
  let hasBegun = false;
  beforeSpawning(({ args, env }) => {
    if (hasBegun || !args.some((word) => SECOND_NODE.test(word))) return;
    context.handOn(env)[FIRST_ARGUMENTS] = JSON.stringify(context.args);
  });

  const command = loadInternal('cli/run');
  if (!isAtLeast(mocha.version, OLDEST)) {
    context.standAside('mocha', tooOld(mocha, OLDEST, 'The testwire command'));
    return;
  }
  if (typeof command?.handler !== 'function') {
    const lack = `Mocha ${mocha.version} lacks handler in lib/cli/run, which this command needs.`;
    context.standAside('mocha', lack);
    return;
  }

  // Mocha loads the configured reporter to check it, but ours may be out of the project's reach.
  const {
    reporters,
    reporters: { Base },
  } = mocha.Mocha;
  Reflect.set(reporters, OUR_NAME, Base);
  intercept(command, 'handler', (_, call, [given]) => {
    const config = given as Config;
    hasBegun = true;
    Reflect.deleteProperty(reporters, OUR_NAME);
    restoreFunctions(config, firstArguments);
    const task = context.takeOver('mocha');
    if (context.isDirect || task.mode !== 'run') config.watch = false;
    config.reporter = installCommandReporter(context, task, config.reporter);
    return call();
  });
}
