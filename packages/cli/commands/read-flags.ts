/** The flags and the help of the reading commands. What they do is loaded when it is needed. */
import { Option, type Command } from 'commander';
import { formatsOf } from '../../views/formats.js';
import type { CompareFlags, ConvertFlags, ListFlags, ShowFlags } from './read-options.js';

const FILES = 'subunit, Bryton, JUnit XML or TAP, gzipped or not; "-" is stdin';

const FILTERS = [
  ['status <status>', 'with this status: success, fail, skip, xfail or uxsuccess'],
  ['tag <tag>', 'with this tag'],
  ['id <regex>', 'whose id matches'],
  ['text <regex>', 'whose failure text matches'],
] as const;

const KNOWN = [
  '--known <file>',
  'take the failures that this file lists for expected ones',
] as const;

function textOrMarkdown(): Option {
  return new Option('--to <format>', 'what to print').choices(['text', 'markdown']);
}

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

function addMerging(command: Command): Command {
  return command
    .option('--latest', 'merge a run with its reruns: each test has its latest result')
    .option('--complete', 'fail unless every shard or part of the run is there')
    .option(...KNOWN);
}

export function addReadCommands(program: Command): void {
  const reading = (name: string, description: string): Command =>
    addMerging(program.command(name).description(description).argument('<files...>', FILES));

  const show = reading('show', 'show the failures, flaky and slow tests, and totals');
  show.option('--attachments', 'print long attachments and all output, instead of naming them');
  addFilters(show, 'shard-*.subunit').action(async (files: string[], flags: ShowFlags) => {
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
    .addOption(
      new Option('--to <format>', "what to write; by default, what --out's extension says").choices(
        formatsOf('convert'),
      ),
    )
    .option('--out <file>', 'write to a file instead of stdout')
    .addOption(
      new Option(
        '--brackets <style>',
        'with "braces", write []() in ids as {}, for subunit2sql',
      ).choices(['keep', 'braces']),
    )
    .option('--add-tag <tag>', 'tag every test; may be repeated', collect)
    .option('--remove-tag <tag>', 'take a tag off every test; may be repeated', collect);
  addFilters(convert, 'vitest.subunit --out junit.xml').action(
    async (files: string[], flags: ConvertFlags) => {
      await (await import('./convert.js')).convert(files, flags);
    },
  );

  addMerging(program.command('diff'))
    .description('compare two runs, and exit with 1 on new failures')
    .argument('<old>', FILES)
    .argument('<new...>', 'the same; several are merged')
    .addOption(textOrMarkdown())
    .action(async (older: string, newer: string[], flags: CompareFlags) => {
      await (await import('./compare.js')).diff(older, newer, flags);
    });

  program
    .command('history')
    .description('rank the tests by how often they failed or were flaky')
    .argument('<files...>', `one for each run: ${FILES}`)
    .option(...KNOWN)
    .addOption(textOrMarkdown())
    .action(async (files: string[], flags: CompareFlags) => {
      await (await import('./compare.js')).history(files, flags);
    });
}
