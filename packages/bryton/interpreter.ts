/** Says how a script is started, and why it cannot be, which the system's errors hardly do. */
import { closeSync, openSync, readSync, type Stats } from 'node:fs';
import path from 'node:path';
import { escapeControls } from '../../shared/model/text.js';
import { RUNNABLE_EXTENSIONS } from '../../shared/process/windows-command.js';

/** It has no execute bit, and does not read `#!` lines. */
export const IS_WINDOWS = process.platform === 'win32';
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

function runsByExtension(file: string): boolean {
  return IS_WINDOWS && RUNNABLE_EXTENSIONS.includes(path.extname(file).toLowerCase());
}

export function isScript(file: string, { mode }: Stats): boolean {
  if (!IS_WINDOWS) return (mode & 0o111) !== 0;
  return runsByExtension(file) || /^\ufeff?#!/.test(headOf(file)?.toString() ?? '');
}

/** The words of a `#!` line for Windows, where only the interpreter's name can mean anything. */
function interpreterOf(file: string): string[] {
  const line = /^#!\s*(?:\S*\/env\s+(?:-S\s*)?)?(.*)/.exec(headOf(file)?.toString() ?? '')?.[1];
  const [program, ...args] = line?.match(/\S+/g) ?? [];
  return program ? [path.posix.basename(program), ...args] : [];
}

/** The program and arguments that start a script from its own directory. */
export function commandFor(file: string): string[] {
  const name = path.basename(file);
  return [...(IS_WINDOWS ? interpreterOf(file) : []), `./${name}`];
}

/** The C library would hand such a file to `sh`, whatever language it is in. */
export function whyNotRunnable(file: string): string | undefined {
  const head = headOf(file);
  if (!head || runsByExtension(file) || /^#![ \t]*\S/.test(head.toString('latin1')))
    return undefined;
  if (BYTE_ORDER_MARK.test(head.toString('hex'))) {
    return 'it starts with a byte-order mark, which hides its "#!" line';
  }
  if (PROGRAM.test(head.toString('hex'))) return undefined;
  return 'it is not a program, and its first line names no interpreter with "#!"';
}

/** For a script that did not start, or whose `env` found no interpreter. */
export function lineEndHint(file: string): string {
  const hasCrlf = !IS_WINDOWS && /^#![^\n]*\r/.test(headOf(file)?.toString() ?? '');
  return hasCrlf ? '. Its "#!" line ends in CRLF; save the file with LF line ends.' : '';
}

export function whyNotStarted(file: string, { code, message }: NodeJS.ErrnoException): string {
  const [name] = IS_WINDOWS
    ? interpreterOf(file)
    : (/(?<=^#![ \t]*)[^ \t\n]+/.exec(headOf(file)?.toString() ?? '') ?? []);
  if (name === undefined) return message;
  const interpreter = `its interpreter ${escapeControls(name)}`;
  if (code === 'ENOENT') return `${interpreter} was not found${lineEndHint(file)}`;
  return code === 'EACCES' ? `there is no permission to execute it or ${interpreter}` : message;
}
