/** The child's entry point: it hands the parent's request to the framework's driver. */
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import {
  setCurrentDriver,
  type Driver,
  type DriverContext,
} from '../../../shared/driver/context.js';
import { PARENT_VARIABLE } from '../../../shared/driver/parent.js';
import { openRequestedRun, refuseTo, taskOf } from '../../../shared/driver/request.js';
import { UsageError } from '../../../shared/model/usage-error.js';
import { builtFile } from '../../../shared/process/paths.js';
import { awaitRequest, send } from './channel.js';
import type { DriverRequest } from './request.js';

const [requestFile = ''] = process.argv.splice(2);
if (!awaitRequest()) process.exit(2);
const request = JSON.parse(readFileSync(requestFile, 'utf8')) as DriverRequest;

// Below `testwire run`, it is this child's own parent that reports there.
Reflect.deleteProperty(process.env, PARENT_VARIABLE);

const context: DriverContext = {
  ...taskOf(request, path.dirname(requestFile)),
  args: request.args,
  startRun: (setup) => openRequestedRun({ ...setup, soleReporter: false }, request, send),
  requireNodeFlags(flags) {
    if (flags.every((flag) => process.execArgv.includes(flag))) return;
    send([{ type: 'relaunch', nodeFlags: flags }]);
    process.exit(2);
  },
  refuse: (reason) => refuseTo(send, reason),
};
setCurrentDriver(context);

// Not awaited: Node exits with 13 if a module's top-level await is pending when the loop drains.
void import(pathToFileURL(builtFile(`${request.framework}-driver.js`)).href)
  .then((driver: { default: Driver }) => driver.default(context))
  .catch((error: unknown) => {
    if (!(error instanceof UsageError)) throw error;
    context.refuse(error.message);
  });
