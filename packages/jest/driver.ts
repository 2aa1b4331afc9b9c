/** Runs Jest's own command in this process, with our reporter and test runner in its config. */
import { createRequire } from 'node:module';
import type * as Jest from 'jest';
import { answerQuestions } from '../../shared/command/ask.js';
import type { Job } from '../../shared/command/job.js';
import { resolveFromProject, unsupportedVersion } from '../../shared/command/project.js';
import { checkOptions } from '../../shared/options/check.js';
import { DEFAULT_MAX_ATTACHMENT_BYTES } from '../../shared/options/settings.js';
import { UsageError } from '../../shared/usage-error.js';
import {
  globalOverrides,
  ourOptions,
  overrideArguments,
  overrideProject,
} from './command/overrides.js';
import { beginSession, type Session } from './command/session.js';
import { loadBesideRunner, runnerPath, wrapReadConfigs, type ReadConfigs } from './internals.js';
import type { Declaration, DrivenConfig } from './protocol.js';

async function readDriven(
  job: Job,
  jestRunner: string,
  read: ReadConfigs,
  ...[argv, projects]: Parameters<ReadConfigs>
): ReturnType<ReadConfigs> {
  overrideArguments(argv, job.mode);
  const { globalConfig, configs, hasDeprecationWarnings } = await read(argv, projects);
  // `--reporters` replaces those of the config, whose options still decide the ids.
  const configured = argv.reporters && (await read({ ...argv, reporters: undefined }, projects));
  const options = ourOptions(configured?.globalConfig ?? globalConfig);

  const { rootDir: root, shard, testSequencer } = globalConfig;
  const run = job.startRun({
    framework: 'jest',
    root,
    options,
    shard: shard?.shardIndex,
    testsShareProcess: true,
  });
  const { requireOrImportModule } = loadBesideRunner(jestRunner, 'jest-util');
  const session: Session = { run, root, Sequencer: await requireOrImportModule(testSequencer) };
  beginSession(session);

  const driven: DrivenConfig = {
    ...globalConfig,
    ...globalOverrides(globalConfig, job.mode),
    testwire: {
      address: await answerQuestions(job.scratchDir, (x: Declaration) => session.answer?.(x)),
      jestRunner,
      testRunners: Object.fromEntries(configs.map(({ id, testRunner }) => [id, testRunner])),
      maxOutputBytes:
        checkOptions(options).options.maxAttachmentBytes ?? DEFAULT_MAX_ATTACHMENT_BYTES,
      partial: job.mode !== 'run',
    },
  };
  return {
    globalConfig: Object.freeze(driven),
    configs: configs.map((config) => overrideProject(config, job.mode)),
    hasDeprecationWarnings,
  };
}

export default function drive(job: Job): Promise<void> {
  // As Jest's own script leaves them, for configs that look.
  process.env.NODE_ENV ??= 'test';
  process.argv.push(...job.args);

  const jestPath = resolveFromProject('jest');
  const jest = createRequire(jestPath)(jestPath) as typeof Jest;
  return new Promise((resolve, reject) => {
    const wrapped = wrapReadConfigs(jestPath, (read) => async (...args) => {
      try {
        return await readDriven(job, runnerPath(jestPath), read, ...args);
      } catch (error) {
        if (!(error instanceof UsageError)) throw error;
        // Jest would print it as a crash of its own, so it is left waiting.
        reject(error);
        return new Promise(() => undefined);
      }
    });
    if (!wrapped) throw unsupportedVersion('Jest', jest.getVersion(), 'a replaceable readConfigs');
    // Jest rejects only after it has printed the error and begun to exit.
    jest.run([...job.args]).then(resolve, () => resolve());
  });
}
