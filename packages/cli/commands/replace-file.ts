/** The output of `convert`. A file appears whole or not at all. */
import {
  chmodSync,
  fstatSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  type Stats,
} from 'node:fs';
import { ENDING_SIGNALS } from '../../../shared/process/exit.js';
import { isAppendOnly, STDOUT } from '../../../shared/process/files.js';
import { UsageError } from '../../../shared/model/usage-error.js';

/** Compares files and not paths, so that links and redirections are caught too. */
export function checkOutput(target: string, inputs: readonly Stats[]): void {
  const stats = target === '-' ? fstatSync(STDOUT) : statSync(target, { throwIfNoEntry: false });
  const name = target === '-' ? 'stdout' : target;
  if (stats?.isDirectory()) throw new UsageError(`cannot write ${name}: it is a directory`);
  if (stats?.isFile() && inputs.some(({ dev, ino }) => dev === stats.dev && ino === stats.ino)) {
    throw new UsageError(`cannot write ${name}: it is one of the inputs`);
  }
}

/** Calls `write` with a path, and moves what it wrote to `target` if it succeeds. */
export async function replacing(
  target: string,
  write: (path: string) => Promise<void>,
): Promise<void> {
  if (target === '-' || isAppendOnly(target)) return write(target);
  const existing = statSync(target, { throwIfNoEntry: false });
  const file = existing ? realpathSync(target) : target;
  const temporary = `${file}.${process.pid}.tmp`;
  const abort = (signal: NodeJS.Signals): void => {
    rmSync(temporary, { force: true });
    process.kill(process.pid, signal);
  };
  for (const signal of ENDING_SIGNALS) process.once(signal, abort);
  try {
    await write(temporary);
    if (existing) chmodSync(temporary, existing.mode);
    renameSync(temporary, file);
  } finally {
    for (const signal of ENDING_SIGNALS) process.off(signal, abort);
    rmSync(temporary, { force: true });
  }
}
