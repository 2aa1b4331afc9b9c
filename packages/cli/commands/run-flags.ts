/** The flags and the help of the run commands. What they do is loaded only when it is needed. */
import { Argument, Option, type Command } from 'commander';
import type { ChildSpawner } from '../child/spawner.js';
import { FORMATS, FRAMEWORKS, type Framework, type RunFlags } from '../child/request.js';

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
  testwire ${framework} --out results.subunit --tag nightly
  testwire ${framework} --ascii --load-list ids.txt | subunit-trace

When subunit or Bryton goes down a pipe, the results carry the verdict and the
exit status is 0, unless --exit-code is given.`;
}

function addFlags(command: Command): Command {
  const format = new Option('--format <format>', 'default: text on a terminal, otherwise subunit');
  const attachments = new Option('--attachments <mode>', 'for those that are not text');
  return command
    .option('--list', 'list the tests without running them')
    .option('--load-list <file>', 'run only the tests with these ids, one to a line')
    .addOption(format.choices(FORMATS))
    .option('--out <file>', 'write the results to a file instead of stdout')
    .option('--exit-code', 'exit with 1 on failures, even down a pipe')
    .option('--tag <tag>', 'tag every test; may be repeated', (tag, tags?: string[]) => [
      ...(tags ?? []),
      tag,
    ])
    .option('--slug', 'turn whitespace in ids into "_"')
    .option('--separator <text>', 'join the tokens of an id with this (default: ".")')
    .option('--normalize <module>', 'map the tokens of an id with the function that this exports')
    .option('--ascii', 'escape non-ASCII characters in ids, as testr needs')
    .addOption(attachments.choices(['link', 'embed', 'none']));
}

/** Commander keeps or drops the first `--` depending on what precedes it. It is always ours. */
function withoutSeparator(parsed: string[], all: readonly string[]): string[] {
  const index = all.indexOf('--');
  if (index < 0) return parsed;
  const after = all.slice(index + 1);
  const before = parsed.slice(0, parsed.length - after.length);
  return [...(before.at(-1) === '--' ? before.slice(0, -1) : before), ...after];
}

export function addRunCommands(
  program: Command,
  allArgs: readonly string[],
  spawner: ChildSpawner,
): void {
  for (const framework of FRAMEWORKS) {
    const what = framework === 'bryton' ? 'a tree of Bryton scripts' : `the project's ${framework}`;
    addFlags(program.command(framework))
      .description(`run ${what}`)
      .argument('[arguments...]')
      .allowUnknownOption()
      .addHelpText('after', help(framework))
      .action(async (args: string[], flags: RunFlags) => {
        const { runFramework } = await import('./run-framework.js');
        await runFramework(spawner, framework, flags, withoutSeparator(args, allArgs));
      });
  }
}

export function addInitCommand(program: Command): void {
  program
    .command('init')
    .description('write a .testr.conf for this project')
    .addArgument(new Argument('[framework]', 'default: the one in use').choices(FRAMEWORKS))
    .action(async (framework: Framework | undefined) => {
      const { init } = await import('./init.js');
      init(framework);
    });
}
