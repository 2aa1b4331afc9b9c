/**
 * Stands in for a project's `testRunner` under the command, and delegates to it. Unlike an
 * environment or a setup file, a test runner can be wrapped whatever a file's docblock says.
 */
import type { JestEnvironment } from '@jest/environment';
import type { TestFileEvent, TestResult } from '@jest/test-result';
import type { Config } from '@jest/types';
import { loadBesideRunner, tapConsole } from '../internals.js';
import type { CommandConfig, NotedFileResult } from '../protocol.js';
import { Observer } from './observer.js';

type TestRunner = (
  globalConfig: CommandConfig,
  config: Config.ProjectConfig,
  environment: JestEnvironment,
  runtime: unknown,
  path: string,
  send?: TestFileEvent,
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
  const settings = globalConfig.testwire;
  const { createScriptTransformer } = loadBesideRunner(settings.jestRunner, '@jest/transform');
  const transformer = await createScriptTransformer(config);
  const runner = settings.testRunners[config.id] ?? '';
  const delegate = await transformer.requireAndTranspileModule<TestRunner>(runner);

  const observer = new Observer(settings, { path, projectId: config.id });
  listen(environment, observer);
  const sendNoted: TestFileEvent | undefined =
    send && ((name, payload) => send(name, observer.annotate(name, payload)));
  const untap = tapConsole(settings.jestRunner, (stream, text) => observer.log(stream, text));
  try {
    const result = await delegate(globalConfig, config, environment, runtime, path, sendNoted);
    return { ...result, testwire: observer.orderOfResults() };
  } finally {
    untap();
    observer.stop();
  }
}
