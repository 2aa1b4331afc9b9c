/** Runs the project's Vitest in this process, through its Node API. */
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import type * as VitestNode from 'vitest/node';
import {
  adoptCommandLine,
  resolveFromProject,
  type DriverContext,
} from '../../shared/driver/index.js';
import { UsageError } from '../../shared/toolkit.js';
import { parseArguments } from './command/arguments.js';
import { CommandReporter } from './command/reporter.js';
import { ReporterSwap } from './command/reporter-swap.js';
import { versionProblem } from './internals.js';
import { printsConsole, setupOf, warnOfUnusedOutputFile } from './reporter/options.js';

/** Configs and global setups get the process that Vitest's own command would give them. */
async function loadVitest(args: readonly string[]): Promise<typeof VitestNode> {
  const manifest = resolveFromProject('vitest/package.json');
  const { version } = JSON.parse(readFileSync(manifest, 'utf8')) as { version: string };
  const problem = versionProblem(version, '"testwire vitest"');
  if (problem) throw new UsageError(problem);

  adoptCommandLine(path.join(path.dirname(manifest), 'vitest.mjs'), args);
  Object.assign(process.env, { TEST: 'true', VITEST: 'true' });
  process.env.NODE_ENV ??= 'test';
  return (await import(pathToFileURL(resolveFromProject('vitest/node')).href)) as typeof VitestNode;
}

export default async function drive(context: DriverContext): Promise<void> {
  const { createVitest, parseCLI } = await loadVitest(context.args);
  const args = parseArguments(context.args, parseCLI);
  if (args.options.mergeReports && context.mode !== 'run') {
    throw new UsageError(
      '--merge-reports runs no tests, so it takes no --list, --load-list, --rerun or --split.',
    );
  }
  warnOfUnusedOutputFile(args.options.outputFile, 'this command takes its file from --out');
  const reporter = new CommandReporter();
  const swap = new ReporterSwap(args.reporters, { keepOthers: context.mode !== 'list' });
  const vitest = await createVitest('test', args.options, { plugins: [swap.plugin(reporter)] });

  const run = context.startRun(setupOf(vitest, swap.options));
  try {
    await reporter.open(run, vitest, {
      task: context,
      echoes: !swap.others?.some(printsConsole),
      measureCoverage: Boolean(args.options.coverage?.enabled),
    });
    await (vitest.config.mergeReports ? vitest.mergeReports() : vitest.start(args.filters));
  } catch (error) {
    // The run has been told that no file was found, and fails unless that is allowed.
    if ((error as { code?: string } | undefined)?.code !== 'VITEST_FILES_NOT_FOUND') {
      run.fail(error);
      run.end();
    }
  }
  await vitest.exit();
}
