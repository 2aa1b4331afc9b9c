/** The options of our reporter in a config, which ids depend on. */
import { createRequire } from 'node:module';
import path from 'node:path';
import { ourOptionsIn } from '../../../shared/toolkit.js';
import type { Installation } from '../internals/installation.js';
import { OPTIONS } from '../protocol.js';

export type ReporterEntry = readonly [name: string, options?: unknown];
type Subclass = new (options: unknown) => { readonly [OPTIONS]: object };

function isSubclass(loaded: unknown): loaded is Subclass {
  return typeof loaded === 'function' && OPTIONS in Object(loaded.prototype);
}

/** The entries for `--reporter`. Those that Playwright has built in are no modules. */
export function entriesNamed(flag: string | undefined): ReporterEntry[] {
  return (flag?.split(',') ?? []).map((name) => {
    try {
      return [createRequire(path.resolve('package.json')).resolve(name)];
    } catch {
      return [name];
    }
  });
}

/** A subclass may set options in its constructor, so it has to be made to be asked. */
export async function configuredOptions(
  playwright: Installation,
  entries: readonly ReporterEntry[],
  configDir: string,
): Promise<unknown> {
  const [options] = ourOptionsIn(entries, 'playwright');
  if (options) return options;
  for (const [file, given] of entries) {
    const loaded = path.isAbsolute(file) && (await playwright.defaultExport(file));
    if (isSubclass(loaded)) return new loaded({ configDir, ...(given as object) })[OPTIONS];
  }
  return undefined;
}
