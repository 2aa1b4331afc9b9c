/** What can be told of the project in the working directory, before any framework starts. */
import { createRequire } from 'node:module';
import path from 'node:path';

import { UsageError } from '../model/usage-error.js';
import { readSmallFile } from '../process/files.js';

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

export const NEEDS_NG_TEST =
  'this is an Angular project, whose specs only "ng test" can build. ' +
  'Use "testwire run -- npx ng test --watch=false".';

/** The nearest `angular.json`. */
export function angularWorkspace(
  folder = process.cwd(),
): { folder: string; text: string } | undefined {
  const text = readSmallFile(path.join(folder, 'angular.json'), Infinity);
  if (text !== undefined) return { folder, text };
  return path.dirname(folder) === folder ? undefined : angularWorkspace(path.dirname(folder));
}
