/** Steps in where Jest reads its config, and puts our reporter and test runner into that. */
import type { CommandContext } from '../../shared/driver/index.js';
import { isAtLeast, tooOld } from '../../shared/toolkit.js';
import { globalOverrides, ourOptions, overrideArguments, runsTests } from './command/overrides.js';
import { beginSession, Session, type Sequencer } from './command/session.js';
import { interceptConfig, type ReadConfigs } from './internals/command.js';
import { installationAround, loadPackage, OLDEST_TO_DRIVE } from './internals/installation.js';
import type { Installation, WorkerConfig } from './protocol.js';
import { withOurTestRunner, workerSettings } from './reporter/test-runner.js';

/** Several modules of one Jest may give it away. */
const attached = new Set<string>();

async function readDriven(
  context: CommandContext,
  jest: Installation,
  read: ReadConfigs,
  ...[argv, paths]: Parameters<ReadConfigs>
): ReturnType<ReadConfigs> {
  if (context.isRunningTestsHere || !runsTests(argv, context)) return read(argv, paths);
  const task = context.takeOver('jest');
  overrideArguments(argv, task, context);
  const { globalConfig, configs, hasDeprecationWarnings } = await read(argv, paths);
  // `--reporters` replaces those of the config, whose options still decide the ids.
  const configured = argv.reporters && (await read({ ...argv, reporters: undefined }, paths));
  const options = await ourOptions(jest, configured?.globalConfig ?? globalConfig);

  const session = new Session({ context, jest, task, config: globalConfig, options });
  const { requireOrImportModule } = loadPackage(jest, 'jest-util');
  session.Sequencer = await requireOrImportModule<new () => Sequencer>(globalConfig.testSequencer);
  session.projects = configs.map((config) => withOurTestRunner(jest, task, config));
  beginSession(session);

  const driven: WorkerConfig = {
    ...globalConfig,
    ...globalOverrides(globalConfig, task, context),
    // A selection may come to nothing, but a suite without tests fails as it would in a full run.
    get passWithNoTests() {
      return globalConfig.passWithNoTests || session.hasFiles;
    },
    testwire: workerSettings(jest, task, session.run, configs),
  };
  return { globalConfig: Object.freeze(driven), configs: session.projects, hasDeprecationWarnings };
}

export default function drive(context: CommandContext, coreModule: string): void {
  const jest = installationAround(coreModule);
  if (attached.has(jest.core)) return;
  attached.add(jest.core);
  if (!isAtLeast(jest.version, OLDEST_TO_DRIVE)) {
    context.standAside('jest', tooOld(jest, OLDEST_TO_DRIVE, 'The testwire command'));
    return;
  }
  interceptConfig(jest, context, (read, ...args) => {
    const show = context.hide();
    return readDriven(context, jest, read, ...args)
      .catch(context.refuseMisuse)
      .finally(show);
  });
}
