/** The child's entry point: it hands the parent's request to the framework's driver. */
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import {
  setCurrentDriver,
  type Driver,
  type DriverContext,
} from '../../../shared/driver/context.js';
import type { Options } from '../../../shared/options/options.js';
import { builtFile } from '../../../shared/process/paths.js';
import type { RunSetup } from '../../../shared/run/api.js';
import type { SelectingRun } from '../../../shared/run/driver-api.js';
import type { Sink, TestResult } from '../../../shared/model/events.js';
import { openRun } from '../../../shared/run/open-run.js';
import { UsageError } from '../../../shared/model/usage-error.js';
import { awaitRequest, channelSink, send, type Message } from './channel.js';
import type { DriverRequest } from './request.js';

const [requestFile = ''] = process.argv.splice(2);
if (!awaitRequest()) process.exit(2);
const request = JSON.parse(readFileSync(requestFile, 'utf8')) as DriverRequest;

// Frameworks replace `process.exit` while tests run.
const exit = process.exit.bind(process);

function leave(message: Message): never {
  send([message]);
  return exit(2);
}

function refuse(error: unknown): never {
  if (!(error instanceof UsageError)) throw error;
  return leave({ type: 'refused', reason: error.message.replace(/^testwire: /, '') });
}

function withFlags(configured: Options): Options {
  return {
    workerTags: request.workerTags,
    ...configured,
    ...request.options,
    tags: [...(configured.tags ?? []), ...(request.options.tags ?? [])],
  };
}

function openChannel(unfinished: TestResult): Sink {
  channelSink.checkpoint?.(unfinished);
  return channelSink;
}

function startRun(setup: RunSetup): SelectingRun {
  try {
    return openRun(
      { ...setup, soleReporter: false },
      {
        listing: request.listing,
        ids: request.ids,
        options: withFlags,
        env: { ...process.env, TESTWIRE_OUTPUT_FILE: '', TESTWIRE_BRYTON_FILE: '' },
        outputs: () => [{ target: 'the testwire command', open: openChannel }],
      },
    );
  } catch (error) {
    // A framework would catch this and report it as an error of its own.
    return refuse(error);
  }
}

const context: DriverContext = {
  args: request.args,
  mode: request.listing ? 'list' : request.ids ? 'select' : 'run',
  scratchDir: path.dirname(requestFile),
  startRun,
  requireNodeFlags(flags) {
    if (flags.every((flag) => process.execArgv.includes(flag))) return;
    leave({ type: 'relaunch', nodeFlags: flags });
  },
};
setCurrentDriver(context);

// Not awaited: Node exits with 13 if a module's top-level await is pending when the loop drains.
void import(pathToFileURL(builtFile(`${request.framework}-driver.js`)).href)
  .then((driver: { default: Driver }) => driver.default(context))
  .catch(refuse);
