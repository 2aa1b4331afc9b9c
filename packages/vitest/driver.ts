/** Steps in where Vitest starts its tests, under its own command or its API, and adds our reporter. */
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import type { Vitest } from 'vitest/node';
import type { CommandContext } from '../../shared/driver/index.js';
import { CommandReporter } from './command/reporter.js';
import { swapReporters } from './command/reporter-swap.js';
import { beforeStarting, isBenchmark, namedReporters, versionProblem } from './internals.js';
import { warnOfUnusedOutputFile } from './reporter/options.js';

/** Several modules of one program may give a Vitest away. */
const attached = new Set<string>();

/** A program such as Angular's builder may have no Vitest, and start Karma. */
function manifestFor(file: string): string | undefined {
  for (const from of [file, path.resolve('package.json')]) {
    try {
      return createRequire(from).resolve('vitest/package.json');
    } catch {
      // The next place may have it.
    }
  }
  return undefined;
}

/** To Vitest this is a crash, but a misspelt `--load-list` is wrong usage. */
function refuseUnknownOptions(context: CommandContext): void {
  process.once('uncaughtExceptionMonitor', (error) => {
    const [, name] = /^CACError: Unknown option `(.*)`/.exec(String(error)) ?? [];
    if (!name) return;
    // Vitest has turned the name into camel case.
    const dashed = name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
    const typed = context.args.some((word) => word.startsWith(name)) ? name : dashed;
    context.refuse(`neither testwire nor Vitest has the option ${typed}.`);
  });
}

async function addReporter(
  context: CommandContext,
  vitest: Vitest,
  manifest: string,
): Promise<void> {
  if (context.isRunningTestsHere || isBenchmark(vitest, context.args)) return;
  const task = context.takeOver('vitest');
  const { config } = vitest;
  if (task.mode !== 'run' && (config.mergeReports || config.standalone)) {
    const flag = config.mergeReports ? '--merge-reports' : '--standalone';
    context.refuse(
      `${flag} runs no tests, so it takes no --list, --load-list, --rerun or --split.`,
    );
  }
  if (task.mode !== 'run') config.watch = false;
  if (context.isDirect)
    warnOfUnusedOutputFile(config.outputFile, 'this command takes its file from --out');

  const reporter = new CommandReporter(context, vitest);
  const { configured, isAny } = await namedReporters(vitest, manifest);
  // `testwire vitest` shows the results itself, in place of Vitest's default reporter.
  const keepsOthers = task.mode !== 'list' && (isAny || !context.isDirect);
  await reporter.open(task, swapReporters(vitest, reporter, { configured, keepsOthers }));
}

export default async function drive(context: CommandContext, file: string): Promise<void> {
  const manifest = manifestFor(file);
  if (!manifest || attached.has(manifest)) return;
  attached.add(manifest);
  const { version } = JSON.parse(readFileSync(manifest, 'utf8')) as { version: string };
  if (context.isDirect) refuseUnknownOptions(context);

  const problem =
    versionProblem(version, 'The testwire command') ??
    (await beforeStarting(manifest, version, (vitest) => addReporter(context, vitest, manifest)));
  if (problem) context.standAside('vitest', problem);
}
