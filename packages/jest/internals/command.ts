/** Jest's command takes no config that was already read, and reading it twice would run it twice. */
import { createRequire } from 'node:module';
import type * as Jest from 'jest';
import type { readConfigs } from 'jest-config';
import { refuse } from '../../../shared/driver/index.js';
import type { Installation } from '../protocol.js';
import { loadPackage } from './installation.js';

export type ReadConfigs = typeof readConfigs;

/** Runs the command of the package at `jestPath`, with `read` in place of Jest's `readConfigs`. */
export async function runWithConfig(
  jest: Installation,
  jestPath: string,
  args: readonly string[],
  read: (original: ReadConfigs, ...args: Parameters<ReadConfigs>) => ReturnType<ReadConfigs>,
): Promise<void> {
  const lacking = `Jest ${jest.version} lacks a replaceable readConfigs, which this command needs.`;
  const exported = loadPackage(jest, 'jest-config') as { readConfigs?: ReadConfigs };
  const original = exported.readConfigs;
  if (!original) refuse(lacking);
  const replacement: ReadConfigs = (argv, ...rest) => {
    exported.readConfigs = original;
    argv.listTests = args.some((arg) => /^--list-?tests(=true)?$/i.test(arg));
    return read(original, argv, ...rest);
  };
  if (!Reflect.set(exported, 'readConfigs', replacement)) refuse(lacking);

  const { run } = createRequire(jestPath)(jestPath) as typeof Jest;
  try {
    // The replacement takes the flag back. Should Jest never call it, no test runs.
    await run(['--listTests=true', ...args]);
  } catch {
    // Jest has printed the error and begun to exit.
    return;
  }
  if (exported.readConfigs === replacement) refuse(lacking);
}
