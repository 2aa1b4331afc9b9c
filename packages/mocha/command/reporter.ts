/** The reporter of the command. The project's own reporter goes on printing beside it. */
import type Mocha from 'mocha';
import type { CommandContext, Task } from '../../../shared/driver/index.js';
import { namesOurReporter } from '../../../shared/toolkit.js';
import { resolveReporter, running, type Config } from '../internals.js';
import { BaseReporter, OUR_REPORTER } from '../reporter/base-reporter.js';
import { Lifecycle } from '../reporter/lifecycle.js';
import { consoleReporterOf, optionsOf, sharedOptionsOf } from '../reporter/options.js';
import { Session } from '../reporter/session.js';
import { optionsInWrapper } from '../reporter/wrappers.js';

const NAME = 'testwire';

function isOurs(configured: string): boolean {
  return namesOurReporter(configured, 'mocha') || OUR_REPORTER in resolveReporter(configured);
}

/** `-O` belongs to the configured reporter, whichever that is. */
function optionsFor(configured: string, config: Config): unknown {
  if (isOurs(configured)) return optionsOf(config);
  return sharedOptionsOf(config, optionsInWrapper(configured, config));
}

function startSession(
  context: CommandContext,
  task: Task,
  configured: string,
  config: Config,
): Session {
  const options = optionsFor(configured, config);
  const beside = namesOurReporter(configured, 'mocha')
    ? (consoleReporterOf(options) ?? 'spec')
    : configured;
  const isConfigured = isOurs(configured) || optionsInWrapper(configured, config) !== undefined;
  return new Session(config, {
    options,
    task,
    // `spec` is what Mocha fills in when the project names no reporter.
    consoleReporter: context.isDirect && beside === 'spec' ? false : beside,
    capture: true,
    startRun: (setup) => context.startRun({ ...setup, soleReporter: false }, isConfigured),
  });
}

/** Returns the name by which Mocha then knows the reporter. */
export function installCommandReporter(
  context: CommandContext,
  task: Task,
  configured: unknown,
): string {
  const name = typeof configured === 'string' ? configured : 'spec';
  const start = (config: Config): Session => startSession(context, task, name, config);
  const lifecycle = new Lifecycle({
    startEarly: (config) => (config.reporter === NAME ? start(config) : undefined),
  });

  class CommandReporter extends BaseReporter {
    constructor(runner: Mocha.Runner, config: Config) {
      super();
      this.follow(
        lifecycle.sessionFor(runner.suite, () => start(config)),
        runner,
        config,
      );
    }
  }

  Object.assign(running().Mocha.reporters, { [NAME]: CommandReporter });
  return NAME;
}
