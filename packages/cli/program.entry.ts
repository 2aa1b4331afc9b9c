import { createRequire } from 'node:module';
import { Command, CommanderError } from 'commander';
import { warn } from '../../shared/process/files.js';
import { UsageError } from '../../shared/model/usage-error.js';
import { COULD_NOT, PASSED } from './commands/exit-status.js';
import { addReadCommands } from './commands/read-flags.js';
import { addInitCommand, addRunCommands } from './commands/run-flags.js';

const EXAMPLES = `
Examples:
  testwire vitest                            run the suite and show the results
  testwire jest --out jest.subunit           write them to a file
  testwire mocha --list                      list the tests, for testr
  testwire playwright --load-list ids.txt    run just these tests
  testwire run --out all.subunit -- npm test report on any command
  testwire init                              write a .testr.conf
  testwire show jest.subunit                 read a file of results
  testwire convert jest.subunit --to html --out report.html

Exit status: 0 passed, 1 failed, 2 could not do what was asked.`;

export async function main(args: readonly string[]): Promise<void> {
  const { version } = createRequire(import.meta.url)('testwire/package.json') as {
    version: string;
  };
  const program = new Command('testwire')
    .description('Run JavaScript tests for subunit and Bryton, and read the results.')
    .version(version)
    .enablePositionalOptions()
    .showHelpAfterError('Add --help to see the usage.')
    .addHelpText('after', EXAMPLES)
    .exitOverride();
  addRunCommands(program, args);
  addInitCommand(program, args);
  addReadCommands(program);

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
