/** Steps in where Karma reads its config and starts its server, and adds our reporter. */
import { createRequire } from 'node:module';
import type { CommandContext } from '../../shared/driver/index.js';
import { isAtLeast, tooOld, UsageError } from '../../shared/toolkit.js';
import { refuseAngularConfig } from './command/angular.js';
import { addCommandPlugin, chooseReporters, echoConsole } from './command/reporter.js';
import { watchLogEarly } from './internals/log.js';
import type { Config, Server } from './internals/types.js';

type ParseConfig = (file?: string, flags?: object, ...rest: unknown[]) => Config | Promise<Config>;

const OLDEST = '6.3.0';
const RUN_ONCE = { singleRun: true, autoWatch: false, detached: false };

/** Under `testwire karma`, what would keep Karma from one whole run is refused. */
async function parseForOneRun(
  parse: ParseConfig,
  ...args: Parameters<ParseConfig>
): Promise<Config> {
  const [file, flags, ...rest] = args;
  if (!file) {
    refuseAngularConfig();
    throw new UsageError(
      `found no karma.conf.js in ${process.cwd()}. Name the config, as in "testwire karma my.conf.js".`,
    );
  }
  let config: Config;
  try {
    config = await parse(file, { ...flags, ...RUN_ONCE }, ...rest);
  } catch (error) {
    throw new UsageError(`cannot load ${file}: ${(error as Error).message}`);
  }
  refuseAngularConfig(config, file);
  return config;
}

function interceptStart(context: CommandContext, { prototype }: { prototype: Server }): void {
  const start = Reflect.get(prototype, 'start');
  prototype.start = async function (this: Server) {
    const config = this.get('config') as Config;
    if (context.isRunningTestsHere || !chooseReporters(config, context)) return start.call(this);
    if (context.isDirect) echoConsole(this, config, context);
    await start.call(this);
    // Frameworks may add browsers. Without one, Karma would wait for ever for one opened by hand.
    if (context.isDirect && config.browsers.length === 0) {
      context.refuse('the config has no browsers. Name one, as in "--browsers ChromeHeadless".');
    }
  };
}

export default function drive(context: CommandContext, configModule: string): void {
  const require = createRequire(configModule);
  const { VERSION: version } = require('./constants') as { VERSION: string };
  if (!isAtLeast(version, OLDEST)) {
    const advice = 'Add the reporter to the config, and use "testwire run -- karma start".';
    const problem = tooOld({ name: 'Karma', version }, OLDEST, 'The testwire command');
    context.standAside('karma', `${problem} ${advice}`);
    return;
  }

  const exported = require(configModule) as { parseConfig: ParseConfig };
  const { parseConfig } = exported;
  let isFirst = true;
  exported.parseConfig = (...args) => {
    // The server's module is still loading when this driver is called.
    if (isFirst) interceptStart(context, require('./server') as { prototype: Server });
    isFirst = false;
    watchLogEarly();
    const show = context.hide();
    const prepared = (config: Config): Config => addCommandPlugin(config, context);
    try {
      const parsed = context.isDirect
        ? parseForOneRun(parseConfig, ...args).catch(context.refuseMisuse)
        : parseConfig(...args);
      return parsed instanceof Promise ? parsed.then(prepared) : prepared(parsed);
    } finally {
      show();
    }
  };
}
