/**
 * Node gives a child sockets for its output, and on Linux a socket cannot be opened by name: a
 * script's `echo > /dev/stderr` would fail. So there it gets real pipes.
 */
import { execFileSync } from 'node:child_process';
import { constants, mkdtempSync, openSync, rmSync } from 'node:fs';
import { Socket } from 'node:net';
import { tmpdir } from 'node:os';
import path from 'node:path';

export interface Pipe {
  readonly reader: Socket;
  /** For the child. Close it once the child has it. */
  readonly fd: number;
}

function openPipe(file: string): Pipe {
  const readEnd = openSync(file, constants.O_RDONLY | constants.O_NONBLOCK);
  const fd = openSync(file, constants.O_WRONLY);
  return { reader: new Socket({ fd: readEnd, writable: false }), fd };
}

/** For stdout and stderr. None where sockets do as well, or pipes cannot be made. */
export function openPipes(): Pipe[] {
  if (process.platform !== 'linux') return [];
  let directory: string | undefined;
  try {
    const made = (directory = mkdtempSync(path.join(tmpdir(), 'testwire-')));
    const files = ['stdout', 'stderr'].map((name) => path.join(made, name));
    execFileSync('mkfifo', files, { stdio: 'ignore' });
    return files.map(openPipe);
  } catch {
    return [];
  } finally {
    if (directory) rmSync(directory, { recursive: true, force: true });
  }
}
