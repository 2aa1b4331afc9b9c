/** What the command changes in Jest's arguments and config. */
import path from 'node:path';
import type { Config } from '@jest/types';
import type { CommandContext, Task } from '../../../shared/driver/index.js';
import type { Options } from '../../../shared/index.js';
import { builtFile, namesOurReporter, ourOptionsIn, UsageError } from '../../../shared/toolkit.js';
import { loadPackage } from '../internals/installation.js';
import { keepFunctionsHere } from '../reporter/options.js';
import { ConfiguredReporter } from '../reporter/reporter.js';
import { modeInWorkers } from '../reporter/test-runner.js';
import type { Installation } from '../protocol.js';

const RUN_NO_TESTS = ['listTests', 'collectTests', 'showConfig', 'clearCache'];

async function extendsOurReporter(jest: Installation, file: string): Promise<boolean> {
  if (!path.isAbsolute(file)) return false;
  const { requireOrImportModule } = loadPackage(jest, 'jest-util');
  // If it does not load, Jest says so.
  const Reporter = await requireOrImportModule(file).catch(() => undefined);
  return Object.prototype.isPrototypeOf.call(ConfiguredReporter, Reporter as object);
}

/** The options that the config gives to our reporter, or else to a subclass of it. */
export async function ourOptions(
  jest: Installation,
  { reporters = [] }: Config.GlobalConfig,
): Promise<Options | undefined> {
  let [options] = ourOptionsIn(reporters, 'jest');
  for (const [file, given] of reporters) {
    if (!options && (await extendsOurReporter(jest, file))) options = given;
  }
  return keepFunctionsHere(options as Options | undefined);
}

export function runsTests(argv: Config.Argv, { isDirect }: CommandContext): boolean {
  const flag = RUN_NO_TESTS.find((name) => argv[name]);
  if (flag && isDirect) {
    throw new UsageError(`Jest's --${flag} runs no tests. To list them, use --list.`);
  }
  return !flag;
}

export function overrideArguments(argv: Config.Argv, task: Task, context: CommandContext): void {
  if (context.isDirect || task.mode !== 'run') argv.watch = argv.watchAll = false;
  const mode = modeInWorkers(task);
  // Selections that run side by side would share one folder, so they measure only on request.
  // A rerun never does, since its figures would replace those of the whole suite.
  const measures = mode === 'select' && !task.isRerun && (argv.coverage ?? argv.collectCoverage);
  if (mode !== 'run' && !measures && !task.keepsChecks)
    argv.coverage = argv.collectCoverage = false;
}

export function globalOverrides(
  config: Config.GlobalConfig,
  { mode, keepsChecks }: Task,
  { isDirect }: CommandContext,
): Partial<Config.GlobalConfig> {
  const byDefault: Config.ReporterConfig[] = isDirect ? [] : [['default', {}]];
  const configured = mode === 'list' ? [] : (config.reporters ?? byDefault);
  const others = configured.filter(([name]) => !namesOurReporter(name, 'jest'));
  const run: Partial<Config.GlobalConfig> = {
    reporters: [[builtFile('jest-reporter.js'), {}], ...others],
    // Otherwise Jest holds console output back, for a reporter to print.
    verbose: config.verbose ?? (others.length === 0 || undefined),
  };
  // The sequencer also tells the run its files, so that it can name those that a bail leaves.
  if (mode === 'run')
    return config.bail ? { ...run, testSequencer: builtFile('jest-sequencer.js') } : run;

  const partial = keepsChecks ? run : { ...run, coverageThreshold: undefined };
  if (mode === 'select') return { ...partial, testSequencer: builtFile('jest-sequencer.js') };
  return {
    ...partial,
    json: false,
    notify: false,
    testResultsProcessor: undefined,
    updateSnapshot: 'none',
  };
}
