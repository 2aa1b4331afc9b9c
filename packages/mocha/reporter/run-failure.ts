/** Why a run fails when no test or hook does. */
import { althoughNoTestFailed, isAtLeast, tooOld } from '../../../shared/toolkit.js';
import { running, type Config } from '../internals.js';

const OLDEST = '8.2';

export const NO_FILES = 'No test files found, or a file named by --file is missing';

export function runFailure(failures: number, { failZero }: Config): string | undefined {
  if (failures === 0) return undefined;
  return failZero ? 'No tests found, and --fail-zero is set' : althoughNoTestFailed('Mocha failed');
}

export function versionProblem(): string | undefined {
  const mocha = running();
  return isAtLeast(mocha.version, OLDEST) ? undefined : tooOld(mocha, OLDEST, 'testwire/mocha');
}
