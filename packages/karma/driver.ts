/** Runs the project's Karma once in this process, with our reporter added to its config. */
import { createRequire } from 'node:module';
import { resolveFromProject, type DriverContext } from '../../shared/driver/index.js';
import { UsageError } from '../../shared/toolkit.js';
import { Choices } from './command/choices.js';
import { parseArguments, watchLogEarly, type Config } from './internals.js';
import { defineReporter } from './reporter/reporter.js';

interface Karma {
  readonly Server: new (config: Config) => { start(): Promise<void> };
  readonly config: {
    parseConfig(file: string, overrides: object, options: object): Promise<Config>;
  };
}

const RUN_ONCE = { singleRun: true, autoWatch: false, detached: false };

async function loadConfig(karma: Karma, options: { configFile?: string }): Promise<Config> {
  if (!options.configFile) {
    throw new UsageError(
      `found no karma.conf.js in ${process.cwd()}. Name the config, as in "testwire karma my.conf.js".`,
    );
  }
  try {
    const parsing = { promiseConfig: true, throwErrors: true };
    return await karma.config.parseConfig(options.configFile, { ...options, ...RUN_ONCE }, parsing);
  } catch (error) {
    throw new UsageError(`cannot load ${options.configFile}: ${(error as Error).message}`);
  }
}

function keptReporters({ reporters }: Config, mode: DriverContext['mode']): string[] {
  // This is what Karma fills in when the project names no reporter.
  if (mode === 'list' || reporters.join() === 'progress') return [];
  return reporters.filter((name) => name !== 'subunit');
}

/** A listing or a selection is not to be judged as if it were the whole suite. */
function prepareToChoose(config: Config, choices: Choices): void {
  config.plugins.push({ 'middleware:testwire': ['value', choices.middleware] });
  config.beforeMiddleware = ['testwire', ...(config.beforeMiddleware ?? [])];
  config.failOnEmptyTestSuite = config.failOnSkippedTests = false;
  delete config.coverageReporter?.check;
  delete config.coverageIstanbulReporter?.thresholds;
}

/** Frameworks may add browsers and adapters, so this waits until they have loaded. */
function checkStarted({ browsers, client }: Config, mode: DriverContext['mode']): void {
  // Karma would wait for ever for one to be opened by hand.
  if (browsers.length === 0) {
    throw new UsageError(
      'the config has no browsers. Name one, as in "--browsers ChromeHeadless".',
    );
  }
  if (mode !== 'run' && !client.testwire) {
    throw new UsageError('--list and --load-list need karma-jasmine, karma-mocha or karma-qunit.');
  }
}

export default async function drive(context: DriverContext): Promise<void> {
  const main = resolveFromProject('karma');
  const karma = createRequire(main)(main) as Karma;
  watchLogEarly(main);
  const config = await loadConfig(karma, parseArguments(main, context.args));

  const choices = new Choices();
  if (context.mode !== 'run') prepareToChoose(config, choices);
  const reporter = defineReporter({
    startRun: (setup) => context.startRun(setup),
    mode: context.mode,
    prefixesSeveral: true,
    answer: choices.answer,
  });
  config.plugins.push({ 'reporter:testwire': reporter });
  config.reporters = [...keptReporters(config, context.mode), 'testwire'];

  await new karma.Server(config).start();
  checkStarted(config, context.mode);
}
