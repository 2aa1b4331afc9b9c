/** Puts our test runner into a run: see ../worker/. */
import type { Config } from '@jest/types';
import { refuse, type Task } from '../../../shared/driver/index.js';
import type { Run } from '../../../shared/index.js';
import { builtFile, isAtLeast } from '../../../shared/toolkit.js';
import { canReplaceTestRunner } from '../internals/hooks.js';
import { projectIdOf } from '../internals/installation.js';
import type { WorkerSettings, Installation } from '../protocol.js';

export function modeInWorkers({ mode, wholeFiles }: Task): WorkerSettings['mode'] {
  return wholeFiles ? 'run' : mode;
}

export function workerSettings(
  jest: Installation,
  task: Task,
  run: Run,
  projects: readonly Config.ProjectConfig[],
): WorkerSettings {
  return {
    jest,
    mode: modeInWorkers(task),
    scratchDir: task.scratchDir,
    testRunners: Object.fromEntries(projects.map((x) => [projectIdOf(x), x.testRunner])),
    maxOutputBytes: run.outputLimit,
    announcesStarts: isAtLeast(jest.version, '29.6.0'),
    hasModifiers: isAtLeast(jest.version, '28.1.0'),
  };
}

export function withOurTestRunner(
  jest: Installation,
  { mode }: Task,
  config: Config.ProjectConfig,
): Config.ProjectConfig {
  if (process.env.JEST_JASMINE === '1' || /jest-jasmine2/.test(config.testRunner)) {
    if (mode !== 'run') refuse('Listing and selecting tests need jest-circus, not jest-jasmine2.');
    return config;
  }
  if (!canReplaceTestRunner(jest, config)) return config;
  return Object.freeze({ ...config, testRunner: builtFile('jest-test-runner.cjs') });
}
