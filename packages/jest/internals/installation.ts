/** Finds the Jest that is in use, and those of its packages that it does not export. */
import { createRequire } from 'node:module';
import type * as JestConsole from '@jest/console';
import type * as JestTransform from '@jest/transform';
import type { Config } from '@jest/types';
import type * as JestConfig from 'jest-config';
import type * as JestRunner from 'jest-runner';
import type * as JestUtil from 'jest-util';
import type { Installation } from '../protocol.js';

export const OLDEST_TO_REPORT = '26.6.0';
/** Before it, jest-circus was not the default, and modules were loaded in another way. */
export const OLDEST_TO_DRIVE = '27.0.0';

interface Packages {
  '@jest/console': typeof JestConsole;
  '@jest/reporters': {
    CoverageReporter?: { prototype: { getLastError?: (this: unknown) => Error | undefined } };
  };
  '@jest/transform': typeof JestTransform;
  'jest-config': typeof JestConfig;
  'jest-runner': typeof JestRunner;
  'jest-util': typeof JestUtil;
}

const CORE = /[\\/]@jest[\\/]core[\\/]build[\\/](index|jest)\.js$/;

function installationAt(core: string): Installation {
  const { version } = createRequire(core)('../package.json') as { version: string };
  return { name: 'Jest', version, core };
}

/** `file` is any module of `@jest/core`. */
export function installationAround(file: string): Installation {
  return installationAt(
    createRequire(file).resolve(file.replace(/(?<=core)[\\/]build[\\/](cli[\\/])?index\.js$/, '')),
  );
}

/** Jest tells a reporter neither where it is nor its version. */
export function loadedInstallation(): Installation | undefined {
  const core = Object.keys(createRequire(process.execPath).cache).findLast((x) => CORE.test(x));
  return core === undefined ? undefined : installationAt(core);
}

export function loadPackage<Name extends keyof Packages>(
  { core }: Installation,
  name: Name,
): Packages[Name] {
  // The console has to be the very copy that tests log to.
  const from = name === '@jest/console' ? createRequire(core).resolve('jest-runner') : core;
  return createRequire(from)(name) as Packages[Name];
}

/** Loads a runner or a test runner as Jest does, since it may need the project's transforms. */
export async function loadForProject<Module>(
  jest: Installation,
  config: Config.ProjectConfig,
  file: string,
): Promise<Module> {
  const transformer = await loadPackage(jest, '@jest/transform').createScriptTransformer(config);
  return transformer.requireAndTranspileModule<Module>(file);
}

export function isJestRunner(jest: Installation, runner: object): boolean {
  return (
    runner instanceof (loadPackage(jest, 'jest-runner').default as unknown as new () => object)
  );
}

/** Jest 27 calls it the name. */
export function projectIdOf(config: Partial<Record<'id' | 'name', string>>): string {
  return config.id ?? config.name ?? '';
}
