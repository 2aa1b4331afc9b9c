/** The process that the reporter starts to list or select under `testwire run`. */
import { createRequire } from 'node:module';
import path from 'node:path';
import { refuse, taskFromParent } from '../../../shared/driver/index.js';
import { startSelectingRun, UsageError } from '../../../shared/toolkit.js';
import { Installation } from '../internals/installation.js';
import { launchPlaywright, type Launch } from './launch.js';

const [script = '', ...args] = process.argv.slice(2);
const task = taskFromParent() ?? refuse('this script is for the Playwright reporter to start.');

/** Those that Playwright has built in are no modules. */
function locate(reporter: string): string {
  try {
    return createRequire(path.resolve('package.json')).resolve(reporter);
  } catch {
    return reporter;
  }
}

const launch: Launch = {
  ...task,
  script,
  args,
  playwright: Installation.running(process.cwd(), script),
  startRun: startSelectingRun,
  // The plain run of this command line takes no options from the config either.
  reporters: ({ reporter }) => reporter?.split(',').map((name) => [locate(name)]),
};

Promise.resolve(launch)
  .then(launchPlaywright)
  .catch((error: unknown) => {
    if (!(error instanceof UsageError)) throw error;
    refuse(error.message);
  });
