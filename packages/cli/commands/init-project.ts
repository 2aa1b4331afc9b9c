/** What `init` can tell of the project in the working directory. */
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { resolveFromProject } from '../../../shared/driver/project.js';
import { decodeText } from '../../../shared/model/decode-text.js';
import { UsageError } from '../../../shared/model/usage-error.js';
import type { Framework } from '../supervise/request.js';

const SIGNS: readonly [framework: Framework, dependency: string, config: RegExp][] = [
  ['vitest', 'vitest', /^vitest\.config\./],
  ['jest', 'jest', /^jest\.config\./],
  ['mocha', 'mocha', /^\.mocharc\./],
  ['karma', 'karma', /^karma\.conf\./],
  ['playwright', '@playwright/test', /^playwright\.config\./],
];

interface Manifest {
  readonly version?: string;
  readonly dependencies?: object;
  readonly devDependencies?: object;
}

function readText(file: string): string | undefined {
  try {
    return existsSync(file) ? decodeText(readFileSync(file)) : undefined;
  } catch (error) {
    throw new UsageError(`cannot read ${file}: ${(error as Error).message}`);
  }
}

function readManifest(file: string): Manifest {
  const text = readText(file) ?? '{}';
  try {
    return { ...(JSON.parse(text) as Manifest) };
  } catch (error) {
    throw new UsageError(`cannot read ${file}: ${(error as Error).message}`);
  }
}

/** The framework behind `ng test`. The file is searched as text, since it may have comments. */
export function angularRunner(): 'karma' | 'vitest' | undefined {
  const workspace = readText('angular.json') ?? '';
  if (/"builder"\s*:\s*"[^"]+:karma"|"runner"\s*:\s*"karma"/.test(workspace)) return 'karma';
  return /"builder"\s*:\s*"[^"]+:unit-test"/.test(workspace) ? 'vitest' : undefined;
}

export function frameworksInUse(): Framework[] {
  const files = readdirSync('.');
  const { dependencies, devDependencies } = readManifest('package.json');
  const installed = Object.keys({ ...dependencies, ...devDependencies });
  const angular = angularRunner();
  return SIGNS.filter(([framework, dependency, config]) => {
    // A project that has moved from one of Angular's runners to the other often keeps both.
    if (angular && (framework === 'karma' || framework === 'vitest')) return framework === angular;
    if (files.some((file) => config.test(file))) return true;
    // karma-mocha needs Mocha installed, but never runs its command.
    if (framework === 'mocha' && installed.includes('karma-mocha')) return false;
    return installed.includes(dependency);
  }).map(([framework]) => framework);
}

export function installedVersion(name: string): string | undefined {
  try {
    return readManifest(resolveFromProject(`${name}/package.json`)).version;
  } catch {
    return undefined;
  }
}

/** Yarn's Plug'n'Play has no `node_modules` in which npx could find a command. */
export function usesPlugAndPlay(folder = process.cwd()): boolean {
  const has = (name: string): boolean => existsSync(path.join(folder, name));
  if (process.versions.pnp !== undefined || has('.pnp.cjs') || has('.pnp.js')) return true;
  if (has('node_modules/.bin') || path.dirname(folder) === folder) return false;
  return usesPlugAndPlay(path.dirname(folder));
}
