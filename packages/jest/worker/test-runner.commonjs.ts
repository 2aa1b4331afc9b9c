/**
 * Stands in for a project's `testRunner`, and delegates to it. Unlike an environment or a setup
 * file, a test runner can be wrapped whatever a file's docblock says.
 */
import type { JestEnvironment } from '@jest/environment';
import type { TestResult } from '@jest/test-result';
import type { Config } from '@jest/types';
import { NO_TEST } from '../internals/circus.js';
import { loadForProject, projectIdOf } from '../internals/installation.js';
import type { NotedFileResult, WorkerConfig } from '../protocol.js';
import type { Send } from './messages.js';
import { Observer } from './observer.js';

type TestRunner = (
  globalConfig: WorkerConfig,
  config: Config.ProjectConfig,
  environment: JestEnvironment,
  runtime: unknown,
  path: string,
  send?: Send,
) => Promise<TestResult>;

/** The environment's own handler goes first, and still gets the synchronous events in time. */
function listen(environment: JestEnvironment, observer: Observer): void {
  const own = environment.handleTestEvent?.bind(environment) as
    ((...args: unknown[]) => Promise<void> | undefined) | undefined;
  environment.handleTestEvent = (...[event, state]: Parameters<Observer['handle']>) => {
    const handled = own?.(event, state);
    if (!handled) return observer.handle(event, state);
    return Promise.resolve(handled).then(() => observer.handle(event, state));
  };
}

export default async function runFile(...args: Parameters<TestRunner>): Promise<NotedFileResult> {
  const [globalConfig, config, environment, runtime, path, send] = args;
  const { jest, mode, testRunners } = globalConfig.testwire;
  const projectId = projectIdOf(config);
  const delegate = await loadForProject<TestRunner>(jest, config, testRunners[projectId] ?? '');
  const locked = mode === 'run' ? globalConfig : { ...globalConfig, testNamePattern: NO_TEST };
  const run = (sender?: Send): Promise<TestResult> =>
    delegate(locked, config, environment, runtime, path, sender);
  if (!send) return { ...(await run()), testwire: { lack: 'messages' } };

  const observer = new Observer(globalConfig, { path, projectId }, send);
  listen(environment, observer);
  try {
    return { ...(await run(observer.messages.forward)), testwire: observer.fileNote() };
  } finally {
    observer.stop();
  }
}
