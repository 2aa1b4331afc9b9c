import { createRequire } from 'node:module';
import path from 'node:path';
import { pathToFileURL } from 'node:url';

type Class<Instance> = (new (...args: never[]) => Instance) & { readonly prototype: Instance };

interface Exports {
  readonly default?: Exports;
}

/** The default export of a file that the framework has loaded, such as another reporter. */
export async function loadedClass<Instance>(file: string): Promise<Class<Instance> | undefined> {
  // Any other name is that of something built in.
  if (!path.isAbsolute(file)) return undefined;
  const required = createRequire(process.execPath).cache[file]?.exports as Exports | undefined;
  const exported =
    required ?? ((await import(pathToFileURL(file).href).catch(() => undefined)) as Exports);
  const found: unknown = exported?.default?.default ?? exported?.default ?? exported;
  return typeof found === 'function' ? (found as Class<Instance>) : undefined;
}
