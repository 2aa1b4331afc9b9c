/**
 * Any reporter can fail a run, as one does that measures coverage. Once a test has failed, nobody
 * can tell whether it would have, so its verdict is a check that is still open.
 */
import { createRequire } from 'node:module';
import path from 'node:path';
import { pathToFileURL } from 'node:url';

type Class<Instance> = (new (...args: never[]) => Instance) & { readonly prototype: Instance };

interface Exports {
  readonly default?: Exports;
}

/** The default export of a reporter's file, which the framework must have loaded. */
export async function loadedClass<Instance>(file: string): Promise<Class<Instance> | undefined> {
  // Any other name is that of something built in.
  if (!path.isAbsolute(file)) return undefined;
  const required = createRequire(process.execPath).cache[file]?.exports as Exports | undefined;
  const exported =
    required ??
    ((await import(pathToFileURL(file).href).catch(() => undefined)) as Exports | undefined);
  const found: unknown = exported?.default?.default ?? exported?.default ?? exported;
  return typeof found === 'function' ? (found as Class<Instance>) : undefined;
}

function namesExitCode(reporter: object): boolean {
  const members: unknown[] = [reporter.constructor, ...(Object.values(reporter) as unknown[])];
  return members.some(
    (x) => typeof x === 'function' && /\bexitCode\b|process\.exit\b/.test(String(x)),
  );
}

/** Empty for a plain object. */
function classNameOf(reporter: object): string {
  const { constructor } = reporter as { constructor?: { name: string } };
  return constructor === Object ? '' : (constructor?.name ?? '');
}

/** Where the exit code is their only way to fail a run: the class names of those that may. */
export function judgesAmong(reporters: readonly object[] = []): string[] {
  return reporters.filter(namesExitCode).map(classNameOf);
}

/** The name of the check, for a reporter of this class or file. */
export function verdictOf(name: string): string {
  return `the verdict of ${name ? `the reporter ${name}` : 'a reporter'}`;
}
