/** Prints console output in place of Vitest's default reporter, and by the same settings. */
import type { UserConsoleLog } from 'vitest';
import type { Vitest } from 'vitest/node';
import { writeStderr } from '../../../shared/toolkit.js';

/** What is printed. `unattached` is the output that the report gives to no test. */
export type Echo = 'all' | 'unattached' | 'nothing';

export function echo({ content, type, taskId }: UserConsoleLog, { config, state }: Vitest): void {
  if (config.silent) return;
  const task = state.idMap.get(taskId ?? '');
  const { onConsoleLog } = config as Partial<typeof config>;
  if (onConsoleLog?.(content, type, task && state.getReportedEntity(task)) === false) return;
  writeStderr(content);
}
