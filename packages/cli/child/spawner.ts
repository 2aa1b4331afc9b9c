/** Starts the children that run a framework, and leaves nothing of them behind. */
import type { ChildProcess } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import type { Duplex, Readable } from 'node:stream';
import { builtFile } from '../../../shared/process/paths.js';
import { ProcessGroups } from '../../../shared/process/group.js';
import { withPipes } from '../../../shared/process/pipes.js';
import type { DriverRequest } from './request.js';

export interface Child {
  /** Its stdout and stderr. */
  readonly output: readonly Readable[];
  readonly channel: Duplex;
  readonly exited: Promise<{ code: number | null; signal: NodeJS.Signals | null }>;
  /** Reaches all that the child has started, too. */
  signal(signal: NodeJS.Signals): void;
}

interface Scratch {
  readonly directory: string;
  readonly requestFile: string;
  readonly groups: ProcessGroups;
}

function createScratch(): Scratch {
  const directory = mkdtempSync(path.join(tmpdir(), 'testwire-'));
  const requestFile = path.join(directory, 'request.json');
  return { directory, requestFile, groups: new ProcessGroups(directory) };
}

function exitOf(child: ChildProcess): Child['exited'] {
  return new Promise((resolve) => {
    child.once('exit', (code, signal) => resolve({ code, signal }));
    child.once('error', () => resolve({ code: child.exitCode, signal: null }));
  });
}

function spawnChild({ groups, requestFile }: Scratch, nodeFlags: readonly string[]): Child {
  const args = [...process.execArgv, ...nodeFlags, builtFile('cli-child.js'), requestFile];
  const { child, output } = withPipes((stdout, stderr) =>
    groups.spawn(process.execPath, args, { stdio: ['inherit', stdout, stderr, 'pipe'] }),
  );
  // A child that is gone before it gets its request says so by its exit.
  const channel = (child.stdio[3] as Duplex).on('error', () => undefined);
  return { output, channel, exited: exitOf(child), signal: (name) => groups.signal(child, name) };
}

export class ChildSpawner {
  #scratch: Scratch | undefined;
  #waiting: Child | undefined;

  /** Starts a child that waits for its request. */
  warmUp(): void {
    try {
      this.#waiting = spawnChild((this.#scratch ??= createScratch()), []);
    } catch {
      // `start` tries again, where an error can be reported.
    }
  }

  start(request: DriverRequest, nodeFlags: readonly string[] = []): Child {
    const scratch = (this.#scratch ??= createScratch());
    writeFileSync(scratch.requestFile, JSON.stringify(request));
    const child = this.#waiting ?? spawnChild(scratch, nodeFlags);
    this.#waiting = undefined;
    child.channel.write('\n');
    return child;
  }

  async close(): Promise<void> {
    const scratch = this.#scratch;
    if (!scratch) return;
    this.#scratch = undefined;
    rmSync(scratch.directory, { recursive: true, force: true });
    await scratch.groups.close();
  }
}
