/** Runs the project's Karma once in this process, with our reporter added to its config. */
import { createRequire } from 'node:module';
import { resolveFromProject, type DriverContext } from '../../shared/driver/index.js';
import { isAtLeast, tooOld, UsageError } from '../../shared/toolkit.js';
import { refuseAngular } from './command/angular.js';
import { addCommandReporter, echoConsole } from './command/reporter.js';
import { parseArguments, type Arguments } from './internals/command-line.js';
import { watchLogEarly } from './internals/log.js';
import type { Config, Server } from './internals/types.js';

interface Karma {
  readonly VERSION: string;
  readonly Server: new (config: Config) => Server;
  readonly config: {
    parseConfig(file: string, overrides: object, options: object): Promise<Config>;
  };
}

const OLDEST = '6.3.0';
const RUN_ONCE = { singleRun: true, autoWatch: false, detached: false };

function findKarma(): string {
  try {
    return resolveFromProject('karma');
  } catch (error) {
    refuseAngular();
    throw error;
  }
}

async function loadConfig(karma: Karma, options: Arguments): Promise<Config> {
  const { configFile: file } = options;
  if (!file) {
    refuseAngular();
    throw new UsageError(
      `found no karma.conf.js in ${process.cwd()}. Name the config, as in "testwire karma my.conf.js".`,
    );
  }
  const parsing = { promiseConfig: true, throwErrors: true };
  try {
    return await karma.config.parseConfig(file, { ...options, ...RUN_ONCE }, parsing);
  } catch (error) {
    throw new UsageError(`cannot load ${file}: ${(error as Error).message}`);
  }
}

export default async function drive(context: DriverContext): Promise<void> {
  const main = findKarma();
  const karma = createRequire(main)(main) as Karma;
  if (!isAtLeast(karma.VERSION, OLDEST)) {
    const found = { name: 'Karma', version: karma.VERSION };
    const advice = 'Add the reporter to the config, and use "testwire run -- karma start".';
    throw new UsageError(`${tooOld(found, OLDEST, '"testwire karma"')} ${advice}`);
  }
  watchLogEarly();
  const options = parseArguments(main, context.args);
  const config = await loadConfig(karma, options);
  refuseAngular(config, options.configFile);

  addCommandReporter(config, context);
  const server = new karma.Server(config);
  if (context.mode !== 'list') echoConsole(server, config);
  await server.start();
  // Frameworks may add browsers. Without one, Karma would wait for ever for one opened by hand.
  if (config.browsers.length === 0) {
    throw new UsageError(
      'the config has no browsers. Name one, as in "--browsers ChromeHeadless".',
    );
  }
}
