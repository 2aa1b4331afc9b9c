/** For a Node flag in its config, Mocha leaves the run to a second Node, and gives that the config as text. */
import { beforeSpawning, type CommandContext } from '../../../shared/driver/index.js';
import { intercept, loadInternal, type Config } from '../internals.js';

const SCRIPT = /[\\/]mocha[\\/]lib[\\/]cli[\\/]cli\.js$/;
/** The `process.argv` of the first Node. */
const FIRST_ARGV = 'TESTWIRE_MOCHA_ARGV';

/** In the first Node. Returns what to call if it runs the tests itself. */
export function attachToSecondNode(context: CommandContext): () => void {
  let isWaiting = true;
  beforeSpawning(({ args, env }) => {
    if (!isWaiting || !args.some((word) => SCRIPT.test(word))) return;
    context.handOn(env)[FIRST_ARGV] = JSON.stringify(process.argv);
  });
  return () => (isWaiting = false);
}

/** In the second Node: takes our options from the config itself, where a function is still one. */
export function recallFirstNode({ isDirect }: CommandContext): void {
  const text = process.env[FIRST_ARGV];
  const options = text && loadInternal('cli/options');
  Reflect.deleteProperty(process.env, FIRST_ARGV);
  if (!options) return;
  const argv = JSON.parse(text) as string[];
  intercept(options, 'loadOptions', (_, call, args) => {
    const config = call() as Config;
    if (isDirect) process.argv.splice(0, Infinity, ...argv);
    if (!Object.keys(config).some((key) => key.startsWith('testwire'))) return config;
    args[0] = argv.slice(2);
    return { ...config, testwire: (call() as Config).testwire };
  });
}
