/** The inputs that a command names: files, or `-` for stdin. */
import { fstatSync, statSync, type Stats } from 'node:fs';
import { getSystemErrorMap } from 'node:util';
import type { RunEvent } from '../../../shared/model/events.js';
import { escapeControls } from '../../../shared/model/text.js';
import { Unreadable } from '../../../shared/subunit/limits.js';
import { UsageError } from '../../../shared/model/usage-error.js';
import { processSecrets } from '../../../shared/process/secrets/secrets.js';
import { openContent } from './content.js';
import { Damage } from './damage.js';
import { readEvents } from './read-events.js';

export function nameOf(file: string): string {
  return file === '-' ? 'stdin' : escapeControls(file);
}

/** Words for a fault of the system or of the input. Any other error is ours, and is thrown on. */
export function causeOf(error: unknown): string {
  const known = [Unreadable, UsageError, RangeError];
  if (known.some((kind) => error instanceof kind)) return (error as Error).message;
  const cause = getSystemErrorMap().get((error as NodeJS.ErrnoException).errno ?? 0)?.[1];
  if (cause === undefined) throw error;
  return cause;
}

function refusal(file: string, cause: string): UsageError {
  return new UsageError(`cannot read ${nameOf(file)}: ${cause}`);
}

/** Finds the mistakes that can be found before anything is read or written. */
export function checkInputs(files: readonly string[]): Stats[] {
  if (files.indexOf('-') !== files.lastIndexOf('-')) throw refusal('-', 'it is named twice');
  return files.map((file) => {
    let stats: Stats;
    try {
      stats = file === '-' ? fstatSync(0) : statSync(file);
    } catch (error) {
      throw refusal(file, causeOf(error));
    }
    if (stats.isDirectory()) throw refusal(file, 'it is a directory; name the files in it');
    return stats;
  });
}

/** `began` is for formats without clock times. By default it is when the file was written. */
export async function* readFile(file: string, began?: number): AsyncGenerator<RunEvent[]> {
  const damage = new Damage(nameOf(file));
  try {
    began ??= file === '-' ? Date.now() : Math.floor(statSync(file).mtimeMs);
    const batches = readEvents(await openContent(file, damage), nameOf(file), damage, began);
    for await (const events of batches) yield processSecrets().hideInEvents(events);
  } catch (error) {
    throw refusal(file, causeOf(error));
  }
}
