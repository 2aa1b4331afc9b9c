/** Starts the child that runs the tests, and leaves nothing of it behind. */
import { spawn, type ChildProcess, type SpawnOptions } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import type { Readable } from 'node:stream';
import { UsageError } from '../../../shared/model/usage-error.js';
import { ProcessGroups } from '../../../shared/process/group.js';
import { withPipes } from '../../../shared/process/pipes.js';
import { hasTerminal, TerminalJob } from '../../../shared/process/terminal-job.js';

export interface Ending {
  readonly code: number | null;
  readonly signal: NodeJS.Signals | null;
  readonly pid: number | undefined;
  /** Why it could not be started. */
  readonly error?: NodeJS.ErrnoException;
}

export interface Child {
  /** Its stdout and stderr. */
  readonly output: readonly Readable[];
  readonly exited: Promise<Ending>;
  /** Reaches all that the child has started, too. */
  signal(signal: NodeJS.Signals): void;
  /** The same for a signal that this process got, which the child may have got too. */
  forward(signal: NodeJS.Signals): void;
  /** Kills whatever the child has left running. */
  end(): void;
}

function exitOf(child: ChildProcess): Promise<Ending> {
  const { pid } = child;
  return new Promise((resolve) => {
    child.once('exit', (code, signal) => resolve({ code, signal, pid }));
    child.once('error', (error) => resolve({ code: child.exitCode, signal: null, pid, error }));
  });
}

function temporaryFolder(): string {
  try {
    return mkdtempSync(path.resolve(tmpdir(), 'testwire-'));
  } catch (error) {
    throw new UsageError(`cannot make a temporary folder: ${(error as Error).message}`);
  }
}

/** A private folder and the child that reports to it. Both go, however this process ends. */
export class Scratch {
  readonly folder = temporaryFolder();
  readonly #groups = new ProcessGroups(this.folder);

  /** No shell reads the words. */
  start([program = '', ...args]: readonly string[], env: NodeJS.ProcessEnv): Child {
    const groups = this.#groups;
    const isOnTerminal = hasTerminal();
    const { child, output } = withPipes((stdout, stderr) => {
      const options: SpawnOptions = { env, stdio: ['inherit', stdout, stderr] };
      return isOnTerminal ? spawn(program, args, options) : groups.start(program, args, options);
    });
    const started = { output, exited: exitOf(child) };
    if (!isOnTerminal) {
      const signal = (name: NodeJS.Signals): void => groups.signal(child, name);
      return { ...started, signal, forward: signal, end: () => groups.end(child) };
    }
    const job = new TerminalJob(child, (pids) => groups.guard(pids));
    return {
      ...started,
      signal: (name) => job.signal(name),
      forward: (name) => void job.forward(name),
      end: () => job.end(),
    };
  }

  async close(): Promise<void> {
    rmSync(this.folder, { recursive: true, force: true, maxRetries: 3 });
    await this.#groups.close();
  }
}
