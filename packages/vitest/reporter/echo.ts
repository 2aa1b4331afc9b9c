/** Prints console output in place of Vitest's default reporter, and by the same settings. */
import type { UserConsoleLog } from 'vitest';
import type { TestCase, TestModule, Vitest } from 'vitest/node';
import { writeStderr } from '../../../shared/toolkit.js';

/** What is printed. `unattached` is the output that the report gives to no test. */
export type Echo = 'all' | 'unattached' | 'nothing';

export function echo(
  { content, type }: UserConsoleLog,
  source: TestCase | TestModule | undefined,
  { config }: Vitest,
): void {
  if (config.silent) return;
  const { onConsoleLog } = config as Partial<typeof config>;
  if (onConsoleLog?.(content, type, source) === false) return;
  writeStderr(content);
}
