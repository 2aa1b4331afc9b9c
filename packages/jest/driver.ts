/** Runs Jest's own command in this process, with our reporter and test runner in its config. */
import { createRequire } from 'node:module';
import type * as Jest from 'jest';

import { resolveFromProject, type DriverContext } from '../../shared/driver/index.js';
import { unsupportedVersion, UsageError } from '../../shared/toolkit.js';
import {
  globalOverrides,
  ourOptions,
  overrideArguments,
  overrideProject,
} from './command/overrides.js';
import { beginSession, type Session } from './command/session.js';
import { loadBesideRunner, runnerPath, wrapReadConfigs, type ReadConfigs } from './internals.js';
import type { Declaration, CommandConfig } from './protocol.js';
import { answerQuestions } from './worker-questions.js';

async function readDriven(
  context: DriverContext,
  jestRunner: string,
  read: ReadConfigs,
  ...[argv, projects]: Parameters<ReadConfigs>
): ReturnType<ReadConfigs> {
  overrideArguments(argv, context.mode);
  const { globalConfig, configs, hasDeprecationWarnings } = await read(argv, projects);
  // `--reporters` replaces those of the config, whose options still decide the ids.
  const configured = argv.reporters && (await read({ ...argv, reporters: undefined }, projects));
  const options = ourOptions(configured?.globalConfig ?? globalConfig);

  const { rootDir: root, shard, testSequencer } = globalConfig;
  const run = context.startRun({
    framework: 'jest',
    root,
    options,
    shard: shard?.shardIndex,
    testsShareProcess: true,
  });
  const { requireOrImportModule } = loadBesideRunner(jestRunner, 'jest-util');
  const session: Session = { run, root, Sequencer: await requireOrImportModule(testSequencer) };
  beginSession(session);

  const driven: CommandConfig = {
    ...globalConfig,
    ...globalOverrides(globalConfig, context.mode),
    testwire: {
      address: await answerQuestions(context.scratchDir, (x: Declaration) => session.answer?.(x)),
      jestRunner,
      testRunners: Object.fromEntries(configs.map(({ id, testRunner }) => [id, testRunner])),
      maxOutputBytes: run.outputLimit,
      partial: context.mode !== 'run',
    },
  };
  return {
    globalConfig: Object.freeze(driven),
    configs: configs.map((config) => overrideProject(config, context.mode)),
    hasDeprecationWarnings,
  };
}

export default function drive(context: DriverContext): Promise<void> {
  // As Jest's own script leaves them, for configs that look.
  process.env.NODE_ENV ??= 'test';
  process.argv.push(...context.args);

  const jestPath = resolveFromProject('jest');
  const jest = createRequire(jestPath)(jestPath) as typeof Jest;
  return new Promise((resolve, reject) => {
    const wrapped = wrapReadConfigs(jestPath, (read) => async (...args) => {
      try {
        return await readDriven(context, runnerPath(jestPath), read, ...args);
      } catch (error) {
        if (!(error instanceof UsageError)) throw error;
        // Jest would print it as a crash of its own, so it is left waiting.
        reject(error);
        return new Promise(() => undefined);
      }
    });
    if (!wrapped) throw unsupportedVersion('Jest', jest.getVersion(), 'a replaceable readConfigs');
    // Jest rejects only after it has printed the error and begun to exit.
    jest.run([...context.args]).then(resolve, () => resolve());
  });
}
