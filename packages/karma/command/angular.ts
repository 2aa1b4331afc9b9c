/** Angular's builder compiles the specs and hands them to Karma, so Karma alone finds none. */
import path from 'node:path';
import { readSmallFile, UsageError } from '../../../shared/toolkit.js';
import type { Config } from '../internals/types.js';

function findWorkspace(folder: string): { folder: string; text: string } | undefined {
  const text = readSmallFile(path.join(folder, 'angular.json'), Infinity);
  if (text !== undefined) return { folder, text };
  return path.dirname(folder) === folder ? undefined : findWorkspace(path.dirname(folder));
}

function needsBuilder(config: Config | undefined, configFile = ''): boolean {
  if (config?.frameworks.some((name) => name.startsWith('@angular'))) return true;
  const workspace = findWorkspace(process.cwd());
  if (!workspace) return false;
  if (!config?.files.length) return true;
  const name = path.relative(workspace.folder, configFile).replaceAll('\\', '/');
  return [`"${name}"`, `"./${name}"`].some((quoted) => workspace.text.includes(quoted));
}

/** An Angular project may also have a config that names its own files, and that one works. */
export function refuseAngular(config?: Config, configFile?: string): void {
  if (!needsBuilder(config, configFile)) return;
  throw new UsageError(
    'this is an Angular project, whose specs only "ng test" can build. Add the reporter to its ' +
      'config, and use "testwire run -- npx ng test --watch=false".',
  );
}
