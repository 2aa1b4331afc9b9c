/**
 * Listing and selecting under `testwire run --no-attach`. By the time that a reporter sees the tests, Playwright
 * has emptied its output folder and started its servers, and it is too late to change its flags. So
 * the reporter has the driver run the same command line, and ends this process with its status.
 */
import { spawnSync } from 'node:child_process';
import { currentCommand, refuseToSelect } from '../../../shared/driver/index.js';
import { isWatching } from '../internals/command-line.js';

export function relaunchWithDriver(): never {
  const [, , command] = process.argv;
  // In a process that a driver has seen and left alone, a second try would do no better.
  if (command !== 'test' || isWatching() || currentCommand()?.ownsProcess) {
    refuseToSelect('playwright', 'this is not a single run of "playwright test"');
  }
  // Ctrl-C reaches the child too, which needs time to stop its servers.
  process.on('SIGINT', () => undefined);
  const { error, status } = spawnSync(
    process.execPath,
    [...process.execArgv, ...process.argv.slice(1)],
    {
      stdio: 'inherit',
      env: currentCommand()?.handOn({ ...process.env }),
    },
  );
  if (error) refuseToSelect('playwright', `Node could not be started (${error.message})`);
  return process.exit(status ?? 1);
}
