/** Jest's command takes no config that was already read, and reading it twice would run it twice. */
import type { readConfigs } from 'jest-config';
import type { CommandContext } from '../../../shared/driver/index.js';
import type { Installation } from '../protocol.js';
import { beforeRunningFiles } from './hooks.js';
import { loadPackage } from './installation.js';

export type ReadConfigs = typeof readConfigs;

/** Puts `read` in place of Jest's `readConfigs`. */
export function interceptConfig(
  jest: Installation,
  context: CommandContext,
  read: (original: ReadConfigs, ...args: Parameters<ReadConfigs>) => ReturnType<ReadConfigs>,
): void {
  const lacking = `Jest ${jest.version} lacks a replaceable readConfigs, which this command needs.`;
  const exported = loadPackage(jest, 'jest-config') as { readConfigs?: ReadConfigs };
  const original = exported.readConfigs;
  let stopGuarding: (() => void) | undefined;
  const replacement: ReadConfigs = (...args) => {
    stopGuarding?.();
    stopGuarding = undefined;
    return read(original as ReadConfigs, ...args);
  };
  if (!original || !Reflect.set(exported, 'readConfigs', replacement)) {
    context.standAside('jest', lacking);
  } else if (context.isDirect) {
    // Should Jest never call the replacement, no test runs.
    const Runner = loadPackage(jest, 'jest-runner').default;
    stopGuarding = beforeRunningFiles(Runner, () => context.refuse(lacking));
  }
}
