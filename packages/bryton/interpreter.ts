/** Explains why the system cannot start a script, which its own errors hardly do. */
import { closeSync, openSync, readSync } from 'node:fs';
import { escapeControls } from '../../shared/model/text.js';

const HEAD_BYTES = 256;
const BYTE_ORDER_MARK = /^(efbbbf|fffe|feff)/;
/** ELF, Mach-O in its three forms, and a Windows program under WSL. */
const PROGRAM = /^(7f454c46|c[ef]faedfe|cafebabe|4d5a)/;

function headOf(file: string): Buffer | undefined {
  try {
    const fd = openSync(file, 'r');
    try {
      const head = Buffer.alloc(HEAD_BYTES);
      return head.subarray(0, readSync(fd, head));
    } finally {
      closeSync(fd);
    }
  } catch {
    // A program may be executable without being readable.
    return undefined;
  }
}

/** The C library would hand such a file to `sh`, whatever language it is in. */
export function whyNotRunnable(file: string): string | undefined {
  const head = headOf(file);
  if (!head || /^#![ \t]*\S/.test(head.toString('latin1'))) return undefined;
  if (BYTE_ORDER_MARK.test(head.toString('hex'))) {
    return 'it starts with a byte-order mark, which hides its "#!" line';
  }
  if (PROGRAM.test(head.toString('hex'))) return undefined;
  return 'it is not a program, and its first line names no interpreter with "#!"';
}

/** For a script that did not start, or whose `env` found no interpreter. */
export function lineEndHint(file: string): string {
  const hasCrlf = /^#![^\n]*\r/.test(headOf(file)?.toString() ?? '');
  return hasCrlf ? '. Its "#!" line ends in CRLF; save the file with LF line ends.' : '';
}

export function whyNotStarted(file: string, { code, message }: NodeJS.ErrnoException): string {
  const [, name] = /^#![ \t]*([^ \t\n]+)/.exec(headOf(file)?.toString() ?? '') ?? [];
  if (name === undefined) return message;
  const interpreter = `its interpreter ${escapeControls(name)}`;
  if (code === 'ENOENT') return `${interpreter} was not found${lineEndHint(file)}`;
  return code === 'EACCES' ? `there is no permission to execute it or ${interpreter}` : message;
}
