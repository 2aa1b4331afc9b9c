/** The flags and the help of the run commands. What they do is loaded only when it is needed. */
import { Option, type Command } from 'commander';
import { formatsOf } from '../../views/formats.js';
import { FRAMEWORKS, WRAPPER, type Framework, type RunFlags } from '../supervise/request.js';
import { takeTrailingFlags, withoutPythonRunner } from './stestr.js';
import type { Invocation } from './run-pass.js';

const STATUS_HELP = `When subunit or Bryton goes down a pipe, the results carry the verdict and the
exit status is 0, unless --exit-code is given.`;

const WRAPPER_HELP = `
Each Vitest, Jest, Mocha, Karma, Playwright and "node --test" that the command
starts reports here. If the command fails in any other way, so does the report.

Examples:
  testwire run --retries 2 --report junit.xml --report report.html -- npm test
  testwire run --collect pytest.xml --report report.html -- npm test
  testwire run --out results.subunit -- npx ng test --watch=false

${STATUS_HELP}`;

function help(framework: Framework): string {
  const own =
    framework === 'bryton'
      ? `Arguments of the runner:
  [DIR]                the tree of executables (default: the working directory)
  --jobs <n>           run n scripts at once (default: 1)
  --timeout <seconds>  end a script that takes longer`
      : `Other arguments, and all that follow "--", go to ${framework}.`;
  return `
${own}

Examples:
  testwire ${framework} --retries 2 --report junit.xml
  testwire ${framework} --split 1/4 --timings last.subunit --out part-1.subunit

${STATUS_HELP}`;
}

function collect(value: string, values: string[] = []): string[] {
  return [...values, value];
}

function addFlags(command: Command): Command {
  const format = new Option('--format <format>', 'default: text on a terminal, otherwise subunit');
  const attachments = new Option('--attachments <mode>', 'for those that are not text');
  const brackets = new Option('--brackets <mode>', 'write []() in ids as {}, for subunit2sql');
  const rerun = new Option(
    '--rerun <file>',
    'run what this report leaves unsettled; may be repeated',
  );
  return command
    .optionsGroup('The verdict:')
    .option('--retries <n>', 'run what fails again, up to n times')
    .option('--timeout <time>', 'stop and fail after this time, such as 90s, 20m or 1h')
    .option('--known <file>', 'take the failures that this file lists for expected ones')
    .optionsGroup('Reports:')
    .option(
      '--report <file>',
      'write a .xml, .html, .md, .subunit or .json; may be repeated',
      collect,
    )
    .option('--github', 'write annotations and a job summary for GitHub Actions')
    .option('--out <file>', 'write the results to a file instead of stdout')
    .addOption(format.choices(formatsOf('run')))
    .option('--exit-code', 'exit with 1 on failures, even down a pipe')
    .option('--tag <tag>', 'tag every test; may be repeated', collect)
    .addOption(attachments.choices(['link', 'embed', 'none']))
    .optionsGroup('Which tests:')
    .option('--split <i/n>', 'run one of n parts of the suite')
    .option('--timings <file>', 'balance the parts by this report; may be repeated', collect)
    .addOption(rerun.argParser(collect).conflicts(['list', 'loadList']))
    .option('--list', 'list the tests without running them')
    .option('--load-list <file>', 'run only the tests with these ids, one to a line')
    .optionsGroup('The ids of tests:')
    .option('--prefix <text>', 'start every id with this')
    .addOption(brackets.choices(['keep', 'braces']))
    .option('--slug', 'turn whitespace in ids into "_"')
    .option('--separator <text>', 'join the tokens of an id with this (default: ".")')
    .option('--normalize <module>', 'map the tokens of an id with the function that this exports')
    .option('--ascii', 'escape non-ASCII characters in ids')
    .optionsGroup('Options:');
}

/** Commander keeps or drops the first `--` depending on what precedes it. It is always ours. */
function withoutSeparator(parsed: string[], all: readonly string[]): string[] {
  const index = all.indexOf('--');
  if (index < 0) return parsed;
  const after = all.slice(index + 1);
  const before = parsed.slice(0, parsed.length - after.length);
  return [...(before.at(-1) === '--' ? before.slice(0, -1) : before), ...after];
}

/** Some frameworks have these flags too, and the values that mean nothing to us are theirs. */
function withFrameworksOwnFlags({ name, flags, args }: Invocation): Invocation {
  const hasBoth = name === 'mocha' || name === 'playwright';
  const isTheirs = (hasBoth || name === 'bryton') && /^[\d.]+(ms)?$/.test(flags.timeout ?? '');
  const timeout = isTheirs ? ['--timeout', flags.timeout ?? ''] : [];
  const retries = hasBoth && flags.retries === '0' ? ['--retries', '0'] : [];
  return {
    name,
    flags: isTheirs ? { ...flags, timeout: undefined } : flags,
    args: [...timeout, ...retries, ...args],
  };
}

export function addRunCommands(program: Command, allArgs: readonly string[]): void {
  addFlags(program.command(WRAPPER))
    .description('run any command that starts tests, such as "npm test"')
    .option('--collect <pattern>', 'add the results in these files; may be repeated', collect)
    .option('--no-attach', 'hear only the testwire reporters that the configs name')
    .usage('[options] -- <command...>')
    .argument('<command...>')
    .passThroughOptions()
    .addHelpText('after', WRAPPER_HELP)
    .action(async (words: string[], leading: RunFlags) => {
      const { args, flags } = takeTrailingFlags(words);
      const command = withoutPythonRunner(args);
      const { runTests } = await import('./run-tests.js');
      await runTests({ name: WRAPPER, flags: { ...leading, ...flags }, args: command });
    });

  for (const framework of FRAMEWORKS) {
    const what = framework === 'bryton' ? 'a tree of Bryton scripts' : `the project's ${framework}`;
    addFlags(program.command(framework))
      .description(`run ${what}`)
      .argument('[arguments...]')
      .allowUnknownOption()
      .addHelpText('after', help(framework))
      .action(async (args: string[], flags: RunFlags) => {
        const own = withoutPythonRunner(withoutSeparator(args, allArgs));
        const { runTests } = await import('./run-tests.js');
        await runTests(withFrameworksOwnFlags({ name: framework, flags, args: own }));
      });
  }
}

export function addInitCommand(program: Command, allArgs: readonly string[]): void {
  program
    .command('init')
    .description('write a .testr.conf for this project')
    .usage('[framework] [-- <command...>]')
    .argument('[framework]', `${FRAMEWORKS.join(', ')}; default: the one in use`)
    .argument('[command...]', 'what runs the tests, if not the framework itself')
    .action(async (_first: unknown, _rest: unknown, _flags: unknown, self: Command) => {
      const command = allArgs.includes('--') ? allArgs.slice(allArgs.indexOf('--') + 1) : [];
      const [name, extra] = self.args.slice(0, self.args.length - command.length);
      const framework = FRAMEWORKS.find((known) => known === name);
      if (name !== framework || extra !== undefined) {
        self.error(`error: init takes one of ${FRAMEWORKS.join(', ')}, or a command after "--".`);
      }
      const { init } = await import('./init.js');
      init(framework, command);
    });
}
