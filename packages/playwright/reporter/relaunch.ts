/**
 * Listing and selecting under `testwire run`. By the time that a reporter sees the tests, Playwright
 * has emptied its output folder and started its servers, and it is too late to change its flags. So
 * the reporter has the driver run the same command line, and ends this process with its status.
 */
import { spawnSync } from 'node:child_process';
import { refuseToSelect } from '../../../shared/driver/index.js';
import { builtFile } from '../../../shared/toolkit.js';
import { isWatching } from '../internals/command-line.js';

export function relaunchWithDriver(): never {
  const [, script = '', command, ...args] = process.argv;
  if (command !== 'test' || isWatching()) {
    refuseToSelect('playwright', 'this is not a single run of "playwright test"');
  }
  // Ctrl-C reaches the child too, which needs time to stop its servers.
  process.on('SIGINT', () => undefined);
  const entry = builtFile('playwright-relaunched.js');
  const { error, status } = spawnSync(
    process.execPath,
    [...process.execArgv, entry, script, ...args],
    { stdio: 'inherit' },
  );
  if (error) refuseToSelect('playwright', `Node could not be started (${error.message})`);
  return process.exit(status ?? 1);
}
