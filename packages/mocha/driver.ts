/** Steps into Mocha's own command, and puts our reporter in front of the configured one. */
import { type CommandContext } from '../../shared/driver/index.js';
import { isAtLeast, tooOld } from '../../shared/toolkit.js';
import { installCommandReporter } from './command/reporter.js';
import { attachToSecondNode, recallFirstNode } from './command/second-node.js';
import { intercept, loadInternal, running, type Config } from './internals.js';

const OLDEST = '9.1';
const OUR_NAME = 'testwire/mocha';

export default function drive(context: CommandContext): void {
  const mocha = running();
  recallFirstNode(context);
  const runsHere = attachToSecondNode(context);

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
    runsHere();
    Reflect.deleteProperty(reporters, OUR_NAME);
    const task = context.takeOver('mocha');
    if (context.isDirect || task.mode !== 'run') config.watch = false;
    config.reporter = installCommandReporter(context, task, config.reporter);
    return call();
  });
}
