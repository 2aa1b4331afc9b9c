/** Runs Jest's own command in this process, with our reporter and test runner in its config. */
import path from 'node:path';
import {
  adoptCommandLine,
  resolveFromProject,
  type DriverContext,
} from '../../shared/driver/index.js';
import { isAtLeast, tooOld, UsageError } from '../../shared/toolkit.js';
import { globalOverrides, ourOptions, overrideArguments } from './command/overrides.js';
import { beginSession, type Session } from './command/session.js';
import { runWithConfig, type ReadConfigs } from './internals/command.js';
import { installationOf, loadPackage, OLDEST_TO_DRIVE } from './internals/installation.js';
import type { Installation, WorkerConfig } from './protocol.js';
import { setupOf } from './reporter/options.js';
import { withOurTestRunner, workerSettings } from './reporter/test-runner.js';
import { watchThreshold } from './reporter/run-failure.js';

async function readDriven(
  task: DriverContext,
  jest: Installation,
  read: ReadConfigs,
  ...[argv, paths]: Parameters<ReadConfigs>
): ReturnType<ReadConfigs> {
  overrideArguments(argv, task);
  const { globalConfig, configs, hasDeprecationWarnings } = await read(argv, paths);
  // `--reporters` replaces those of the config, whose options still decide the ids.
  const configured = argv.reporters && (await read({ ...argv, reporters: undefined }, paths));
  const options = await ourOptions(jest, configured?.globalConfig ?? globalConfig);

  const run = task.startRun({ ...setupOf(globalConfig, options), testsShareProcess: true });
  watchThreshold(run, globalConfig, jest);
  const { rootDir: root, testSequencer } = globalConfig;
  const { requireOrImportModule } = loadPackage(jest, 'jest-util');
  const Sequencer = await requireOrImportModule<Session['Sequencer']>(testSequencer);
  const projects = configs.map((config) => withOurTestRunner(jest, task, config));
  const session: Session = { jest, task, run, root, projects, Sequencer };
  beginSession(session);

  const driven: WorkerConfig = {
    ...globalConfig,
    ...globalOverrides(globalConfig, task),
    // A selection may come to nothing, but a suite without tests fails as it would in a full run.
    get passWithNoTests() {
      return globalConfig.passWithNoTests || session.hasFiles === true;
    },
    testwire: workerSettings(jest, task, run, configs),
  };
  return { globalConfig: Object.freeze(driven), configs: projects, hasDeprecationWarnings };
}

export default async function drive(context: DriverContext): Promise<void> {
  const jestPath = resolveFromProject('jest');
  const jest = installationOf(jestPath);
  if (!isAtLeast(jest.version, OLDEST_TO_DRIVE)) {
    context.refuse(tooOld(jest, OLDEST_TO_DRIVE, '"testwire jest"'));
  }
  // As Jest's own script leaves them, for configs that look.
  process.env.NODE_ENV ??= 'test';
  adoptCommandLine(path.resolve(jestPath, '../../bin/jest.js'), context.args);

  await runWithConfig(jest, jestPath, context.args, (read, ...args) =>
    readDriven(context, jest, read, ...args).catch((error: unknown) => {
      // Jest would print it as a crash of its own.
      if (error instanceof UsageError) context.refuse(error.message);
      throw error;
    }),
  );
}
