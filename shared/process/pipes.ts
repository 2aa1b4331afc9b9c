/**
 * Node gives a child sockets for its output, and on Linux a socket cannot be opened by name: a
 * test's `echo > /dev/stderr` would fail. So there it gets real pipes.
 */
import { execFileSync, type ChildProcess } from 'node:child_process';
import { closeSync, constants, mkdtempSync, openSync, rmSync } from 'node:fs';
import { Socket } from 'node:net';
import { tmpdir } from 'node:os';
import path from 'node:path';
import type { Readable } from 'node:stream';
import { finished } from 'node:stream/promises';

interface Pipe {
  readonly reader: Socket;
  readonly writeEnd: number;
}

export interface PipedChild {
  readonly child: ChildProcess;
  /** Its stdout and stderr. A child that could not be started may have neither. */
  readonly output: readonly Readable[];
}

function openPipe(file: string): Pipe {
  const readEnd = openSync(file, constants.O_RDONLY | constants.O_NONBLOCK);
  const writeEnd = openSync(file, constants.O_WRONLY);
  return { reader: new Socket({ fd: readEnd, writable: false }), writeEnd };
}

/** None where sockets do as well, or pipes cannot be made. */
function openPipes(): Pipe[] {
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

/** `start` gets the second and third entries of its child's `stdio`. */
export function withPipes(start: (...stdio: (number | 'pipe')[]) => ChildProcess): PipedChild {
  const pipes = openPipes();
  const [stdout, stderr] = pipes;
  try {
    const child = start(stdout?.writeEnd ?? 'pipe', stderr?.writeEnd ?? 'pipe');
    const output = [stdout?.reader ?? child.stdout, stderr?.reader ?? child.stderr];
    return { child, output: output.flatMap((stream) => stream ?? []) };
  } finally {
    for (const { writeEnd } of pipes) closeSync(writeEnd);
  }
}

/** A stream that breaks has given all that it can. */
export function drained(stream: NodeJS.ReadableStream): Promise<void> {
  return finished(stream, { writable: false }).catch(() => undefined);
}
