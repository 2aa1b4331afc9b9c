/** The reporter that a project names in its config: alone, as a subclass, or inside a wrapper. */
import type Mocha from 'mocha';
import { isDriven, taskFromCommand } from '../../../shared/driver/index.js';
import { startSelectingRun, writesToStdout } from '../../../shared/toolkit.js';
import { reporterOf, running, type Config, type ReporterClass } from '../internals.js';
import { BaseReporter } from './base-reporter.js';
import { Lifecycle } from './lifecycle.js';
import { consoleReporterOf, optionsOf, reporterOptionsOf, sharedOptionsOf } from './options.js';
import { Session } from './session.js';
import { optionsInWrapper } from './wrappers.js';

function startSession(config: Config, options: unknown, wrapped: boolean): Session {
  const byDefault = wrapped ? false : 'spec';
  return new Session(config, {
    options,
    wrapped,
    task: taskFromCommand('mocha'),
    consoleReporter: !writesToStdout(options) && (consoleReporterOf(options) ?? byDefault),
    startRun: startSelectingRun,
  });
}

function startEarly(config: Config, reporter: ReporterClass | undefined): Session | undefined {
  if (reporter === (ConfiguredReporter as ReporterClass)) {
    return startSession(config, optionsOf(config), false);
  }
  const given = optionsInWrapper(config.reporter, config);
  return given && startSession(config, sharedOptionsOf(config, given), true);
}

let lifecycle: Lifecycle;

export class ConfiguredReporter extends BaseReporter {
  /** To be called when the module loads, which is long before Mocha makes a reporter. */
  static watchMocha(): void {
    lifecycle = new Lifecycle({
      startEarly,
      startsLate: (reporter) => reporter.prototype instanceof ConfiguredReporter,
    });
  }

  constructor(runner: Mocha.Runner, given: Config = {}) {
    super();
    const { suite } = runner;
    const mocha = lifecycle.mochaOf(suite);
    // A Mocha that we have not seen was already running when a wrapper loaded this module.
    const wrapped = mocha
      ? (reporterOf(mocha) ?? new.target) !== new.target
      : suite instanceof running().Mocha.Suite;

    if (!wrapped) {
      const config = (mocha?.options as Config | undefined) ?? given;
      const options = optionsOf({ ...config, ...given }, reporterOptionsOf(given));
      const session = lifecycle.sessionFor(suite, () => startSession(config, options, false));
      this.follow(session, runner, given);
    } else if (!isDriven('mocha')) {
      // A wrapper hands on little of the config, and perhaps only a stand-in for the runner.
      lifecycle.whenRunning(suite, (realRunner, config = given) => {
        const options = sharedOptionsOf(config, given.reporterOptions as object | undefined);
        const session = lifecycle.sessionFor(suite, () => startSession(config, options, true));
        this.follow(session, realRunner, config);
      });
    }
  }
}
