import { createRequire } from 'node:module';
import { Command, CommanderError } from 'commander';
import { warn } from '../../shared/process/files.js';
import { UsageError } from '../../shared/model/usage-error.js';
import { COULD_NOT, PASSED } from './commands/exit-status.js';
import { addReadCommands } from './commands/read-flags.js';
import { addInitCommand, addRunCommands } from './commands/run-flags.js';

const EXAMPLES = `
Examples:
  testwire run --retries 2 --report junit.xml --report report.html -- npm test
  testwire vitest --out results.subunit
  testwire show results.subunit
  testwire convert results.subunit --out report.html

Exit status: 0 passed, 1 failed, 2 could not do what was asked.`;

export async function main(args: readonly string[]): Promise<void> {
  const { version } = createRequire(import.meta.url)('testwire/package.json') as {
    version: string;
  };
  const program = new Command('testwire')
    .description(
      'Run your Vitest, Jest, Mocha, Karma, Playwright or node tests, and get one verdict that is ' +
        'green only if everything passed: with retries, JUnit XML, an HTML page and more.',
    )
    .version(version)
    .enablePositionalOptions()
    .showHelpAfterError('Add --help to see the usage.')
    .addHelpText('after', EXAMPLES)
    .exitOverride();
  addRunCommands(program.commandsGroup('Running tests:'), args);
  addReadCommands(program.commandsGroup('Reading results:'));
  addInitCommand(program.commandsGroup('Other commands:'), args);
  program.helpCommand(true);

  try {
    await program.parseAsync(args, { from: 'user' });
  } catch (error) {
    if (error instanceof CommanderError) {
      process.exitCode = error.exitCode === 0 ? PASSED : COULD_NOT;
      return;
    }
    warn(error instanceof UsageError ? error.message : String((error as Error).stack));
    process.exitCode = COULD_NOT;
  }
}
