/** Angular's builder compiles the specs and hands them to Karma, so Karma alone finds none. */
import path from 'node:path';
import { angularWorkspace, NEEDS_NG_TEST } from '../../../shared/driver/index.js';
import { UsageError } from '../../../shared/toolkit.js';
import type { Config } from '../internals/types.js';

function needsBuilder(config: Config | undefined, configFile = ''): boolean {
  if (config?.frameworks.some((name) => name.startsWith('@angular'))) return true;
  const workspace = angularWorkspace();
  if (!workspace) return false;
  if (!config?.files.length) return true;
  const name = path.relative(workspace.folder, configFile).replaceAll('\\', '/');
  return [`"${name}"`, `"./${name}"`].some((quoted) => workspace.text.includes(quoted));
}

/** An Angular project may also have a config that names its own files, and that one works. */
export function refuseAngularConfig(config?: Config, configFile?: string): void {
  if (needsBuilder(config, configFile)) throw new UsageError(NEEDS_NG_TEST);
}
