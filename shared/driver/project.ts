/** Finds the project's own copy of a framework. */
import { createRequire } from 'node:module';
import path from 'node:path';

import { UsageError } from '../model/usage-error.js';

/** The path of a module as the project in the working directory would `require` it. */
export function resolveFromProject(specifier: string): string {
  try {
    return createRequire(path.resolve('package.json')).resolve(specifier);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'MODULE_NOT_FOUND') throw error;
    const name = /^(@[^/]+\/)?[^/]+/.exec(specifier)?.[0] ?? specifier;
    throw new UsageError(
      `${name} is not installed for ${process.cwd()}. Run the command in the project's folder, ` +
        `or install it with "npm install --save-dev ${name}".`,
    );
  }
}

/** Gives configs and tests the `process.argv` that the framework's own command would. */
export function adoptCommandLine(script: string, args: readonly string[]): void {
  process.argv.splice(1, Infinity, script, ...args);
}
