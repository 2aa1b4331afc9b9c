/** Finds the Karma that is running, which under pnpm or Yarn we may have no right to import. */
import { createRequire } from 'node:module';
import { hasPrivateApi } from '../../../shared/toolkit.js';

/** The exports of `karma/lib/<name>.js`, if that has been loaded. */
export function loadedModule(name: string): unknown {
  const { cache } = createRequire(import.meta.url);
  const isIt = (file: string): boolean => {
    return file.replaceAll('\\', '/').endsWith(`/karma/lib/${name}.js`);
  };
  return cache[Object.keys(cache).find(isIt) ?? '']?.exports;
}

export function karmaVersion(): string {
  return (loadedModule('constants') as { VERSION?: string } | undefined)?.VERSION ?? 'in use';
}

/** See `hasPrivateApi`. */
export function karmaHas(found: unknown, what: string, loss: string): boolean {
  return !!found || hasPrivateApi(found, { name: 'Karma', version: karmaVersion() }, what, loss);
}
