/** The flags and the help of the reading commands. What they do is loaded when it is needed. */
import { Option, type Command } from 'commander';
import { TARGETS, type ConvertFlags, type FilterFlags, type ListFlags } from '../output/flags.js';

const FILES = 'subunit v2 or v1, or Bryton JSON, gzipped or not; "-" is stdin';

const FILTERS = [
  ['status <status>', 'with this status: success, fail, skip, xfail or uxsuccess'],
  ['tag <tag>', 'with this tag'],
  ['id <regex>', 'whose id matches'],
  ['text <regex>', 'whose failure text matches'],
] as const;

function collect(value: string, values: string[] = []): string[] {
  return [...values, value];
}

function addFilters(command: Command, example: string): Command {
  command.optionsGroup('Filters (each may be repeated):');
  for (const [flag, which] of FILTERS) {
    command.option(`--${flag}`, `only tests ${which}`, collect);
    command.option(`--not-${flag}`, 'all but those', collect);
  }
  return command.addHelpText('after', `\nExample:\n  testwire ${command.name()} ${example}`);
}

export function addReadCommands(program: Command): void {
  const reading = (name: string, description: string): Command =>
    program.command(name).description(description).argument('<files...>', FILES);

  const show = reading('show', 'show the failures, flaky and slow tests, and totals');
  addFilters(show, 'shard-*.subunit').action(async (files: string[], flags: FilterFlags) => {
    await (await import('./read.js')).show(files, flags);
  });

  const ls = reading('ls', 'print the ids of the tests, fit for --load-list');
  ls.option('--times', 'add the seconds that each took');
  addFilters(ls, 'jest.subunit --status fail > ids.txt').action(
    async (files: string[], flags: ListFlags) => {
      await (await import('./read.js')).ls(files, flags);
    },
  );

  const convert = reading('convert', 'merge results and write them in another format')
    .addOption(new Option('--to <format>', 'what to write').choices(TARGETS).makeOptionMandatory())
    .option('--out <file>', 'write to a file instead of stdout')
    .option('--add-tag <tag>', 'tag every test; may be repeated', collect)
    .option('--remove-tag <tag>', 'take a tag off every test; may be repeated', collect);
  addFilters(convert, 'vitest.subunit --to junit --out junit.xml').action(
    async (files: string[], flags: ConvertFlags) => {
      await (await import('./convert.js')).convert(files, flags);
    },
  );

  program
    .command('diff')
    .description('compare two runs, and exit with 1 on new failures')
    .argument('<old>', FILES)
    .argument('<new>', 'the same')
    .action(async (older: string, newer: string) => {
      await (await import('./read.js')).diff(older, newer);
    });
}
