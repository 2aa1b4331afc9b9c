/** Starts the child that runs the tests, and leaves nothing of it behind. */
import type { ChildProcess, StdioOptions } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import type { Duplex, Readable } from 'node:stream';
import { builtFile } from '../../../shared/process/paths.js';
import { ProcessGroups } from '../../../shared/process/group.js';
import { withPipes } from '../../../shared/process/pipes.js';
import type { DriverRequest } from './request.js';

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
  /** Kills whatever the child has left running. */
  end(): void;
}

export interface DriverChild extends Child {
  readonly channel: Duplex;
}

interface Scratch {
  readonly directory: string;
  readonly groups: ProcessGroups;
}

const DRIVER_REQUEST_FILE = 'request.json';

function createScratch(): Scratch {
  const directory = mkdtempSync(path.resolve(tmpdir(), 'testwire-'));
  return { directory, groups: new ProcessGroups(directory) };
}

function exitOf(child: ChildProcess): Promise<Ending> {
  const { pid } = child;
  return new Promise((resolve) => {
    child.once('exit', (code, signal) => resolve({ code, signal, pid }));
    child.once('error', (error) => resolve({ code: child.exitCode, signal: null, pid, error }));
  });
}

export class ChildSpawner {
  #scratch: Scratch | undefined;
  #waiting: DriverChild | undefined;

  /** Returns a private folder, which is removed however this process ends. */
  prepare(): string {
    return (this.#scratch ??= createScratch()).directory;
  }

  /** Starts a driver that waits for its request. */
  warmUp(): void {
    try {
      this.#waiting = this.#spawnDriver([]);
    } catch {
      // `startDriver` tries again, where an error can be reported.
    }
  }

  startDriver(request: DriverRequest, nodeFlags: readonly string[] = []): DriverChild {
    writeFileSync(path.join(this.prepare(), DRIVER_REQUEST_FILE), JSON.stringify(request));
    const child = this.#waiting ?? this.#spawnDriver(nodeFlags);
    this.#waiting = undefined;
    child.channel.write('\n');
    return child;
  }

  /** No shell reads the words. */
  startCommand([program = '', ...args]: readonly string[], env: NodeJS.ProcessEnv): Child {
    return this.#spawn(program, args, env, []);
  }

  async close(): Promise<void> {
    const scratch = this.#scratch;
    if (!scratch) return;
    this.#scratch = undefined;
    rmSync(scratch.directory, { recursive: true, force: true, maxRetries: 3 });
    await scratch.groups.close();
  }

  #spawnDriver(nodeFlags: readonly string[]): DriverChild {
    const requestFile = path.join(this.prepare(), DRIVER_REQUEST_FILE);
    const args = [...process.execArgv, ...nodeFlags, builtFile('cli-child.js'), requestFile];
    const child = this.#spawn(process.execPath, args, process.env, ['pipe']);
    // A child that is gone before it gets its request says so by its exit.
    return { ...child, channel: (child.stdio[3] as Duplex).on('error', () => undefined) };
  }

  #spawn(
    program: string,
    args: readonly string[],
    env: NodeJS.ProcessEnv,
    channels: readonly 'pipe'[],
  ): Child & Pick<ChildProcess, 'stdio'> {
    const { groups } = (this.#scratch ??= createScratch());
    const { child, output } = withPipes((stdout, stderr) => {
      const stdio: StdioOptions = ['inherit', stdout, stderr, ...channels];
      return groups.start(program, args, { env, stdio });
    });
    return {
      output,
      stdio: child.stdio,
      exited: exitOf(child),
      signal: (name) => groups.signal(child, name),
      end: () => groups.end(child),
    };
  }
}
