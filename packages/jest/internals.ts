/** Every use of Jest's packages that goes beyond what they document, tested on each version. */
import { createRequire } from 'node:module';
import type * as JestConsole from '@jest/console';
import type * as JestTransform from '@jest/transform';
import type * as JestConfig from 'jest-config';
import type * as JestUtil from 'jest-util';

interface Packages {
  '@jest/console': typeof JestConsole;
  '@jest/transform': typeof JestTransform;
  'jest-util': typeof JestUtil;
}

export type ReadConfigs = typeof JestConfig.readConfigs;

const TO_STDERR = new Set(['assert', 'error', 'warn']);

/** Under pnpm, a package can be found only from one that depends on it. */
function corePath(jest: string): string {
  return createRequire(jest).resolve('@jest/core');
}

export function runnerPath(jest: string): string {
  return createRequire(corePath(jest)).resolve('jest-runner');
}

export function loadBesideRunner<Name extends keyof Packages>(
  runner: string,
  name: Name,
): Packages[Name] {
  return createRequire(runner)(name) as Packages[Name];
}

/**
 * Jest's command takes no config that was already read, and reading it twice would run it twice.
 * Returns false if this Jest does not let the function be replaced.
 */
export function wrapReadConfigs(jest: string, wrap: (read: ReadConfigs) => ReadConfigs): boolean {
  const exported = createRequire(corePath(jest))('jest-config') as { readConfigs?: ReadConfigs };
  const { readConfigs } = exported;
  if (!readConfigs) return false;
  const wrapped = wrap(readConfigs);
  return Reflect.set(exported, 'readConfigs', (...args: Parameters<ReadConfigs>) => {
    exported.readConfigs = readConfigs;
    return wrapped(...args);
  });
}

/**
 * Hears what tests log. Each of Jest's consoles passes a message to `BufferedConsole.write`, which
 * finds its origin by the frames below itself. A wrapper anywhere else would shift that origin.
 */
export function tapConsole(
  runner: string,
  hear: (stream: 'stdout' | 'stderr', text: string) => void,
): () => void {
  const { BufferedConsole } = loadBesideRunner(runner, '@jest/console');
  const { write } = BufferedConsole;
  BufferedConsole.write = (buffer, type, message, level) => {
    hear(TO_STDERR.has(type) ? 'stderr' : 'stdout', `${message}\n`);
    return write(buffer, type, message, level);
  };
  return () => {
    BufferedConsole.write = write;
  };
}
