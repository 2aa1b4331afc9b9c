/** Steps into `playwright test` once it has parsed its flags, and adds our reporter. */
import type { CommandContext } from '../../shared/driver/index.js';
import { prepare, whyNotDriven } from './command/launch.js';
import { hasFlag } from './internals/command-line.js';
import { Installation } from './internals/installation.js';

export default function drive(context: CommandContext, script: string): void {
  const { args, isDirect } = context;
  if (args[0] !== 'test') return;
  if (hasFlag(args, /^--list$/)) {
    if (isDirect) context.refuse('put --list before "--", where testwire reads it.');
    return;
  }
  if (isDirect) delete process.env.PWTEST_WATCH;
  const playwright = Installation.running(process.cwd(), script);
  const problem = whyNotDriven(playwright, args);
  if (problem) {
    context.standAside('playwright', problem);
    return;
  }
  playwright.program().hook('preAction', (_, command) => {
    const launch = { ...context.takeOver('playwright'), context, playwright };
    return prepare(launch, command).catch(context.refuseMisuse);
  });
}
