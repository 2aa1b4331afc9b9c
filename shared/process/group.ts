/** Runs a child together with everything that it starts, so that nothing outlives the parent. */
import { spawn, type ChildProcess, type SpawnOptions } from 'node:child_process';

const HAS_GROUPS = process.platform !== 'win32';

// Reads group ids until its stdin closes, which happens however this process dies. A shell costs a
// millisecond where Node would cost forty, and it works while the child is stuck in a loop.
const WATCHDOG = `
groups=
while read -r line; do groups=$line; done
for group in $groups; do kill -s KILL -- "-$group"; done
[ ! -e "$1" ] || rm -rf -- "$1"`;

export class ProcessGroups {
  readonly #watchdog: ChildProcess | undefined;
  readonly #groups = new Set<number>();

  /** `scratchDir` is removed if this process is killed. */
  constructor(scratchDir?: string) {
    if (!HAS_GROUPS) return;
    const args = ['-c', WATCHDOG, 'testwire-watchdog', ...(scratchDir ? [scratchDir] : [])];
    this.#watchdog = spawn('/bin/sh', args, {
      detached: true,
      stdio: ['pipe', 'ignore', 'ignore'],
    });
    // Without a shell there is no cleaning up after SIGKILL, and all else still works.
    this.#watchdog.on('error', () => undefined).stdin?.on('error', () => undefined);
  }

  /** When the child exits, whatever it left running in its group is killed. */
  spawn(command: string, args: readonly string[], options: SpawnOptions): ChildProcess {
    const child = this.start(command, args, options);
    return child.once('exit', () => this.end(child));
  }

  /** The group lives until `end`, so that a filter such as `tee` can pass on the last output. */
  start(command: string, args: readonly string[], options: SpawnOptions): ChildProcess {
    const child = spawn(command, args, { ...options, detached: HAS_GROUPS });
    if (child.pid !== undefined) this.#groups.add(child.pid);
    this.#tellWatchdog();
    return child;
  }

  end(child: ChildProcess): void {
    this.signal(child, 'SIGKILL');
    if (child.pid !== undefined) this.#groups.delete(child.pid);
    this.#tellWatchdog();
  }

  signal(child: ChildProcess, signal: NodeJS.Signals): void {
    if (child.pid === undefined || !this.#groups.has(child.pid)) return;
    try {
      if (HAS_GROUPS) process.kill(-child.pid, signal);
      else child.kill(signal);
    } catch {
      // The group is empty already.
    }
  }

  /** Ends the watchdog, and with it any group that is still running. */
  async close(): Promise<void> {
    const watchdog = this.#watchdog;
    if (watchdog?.pid === undefined || watchdog.exitCode !== null || watchdog.signalCode) return;
    await new Promise((resolve) => watchdog.once('exit', resolve).stdin?.end());
  }

  #tellWatchdog(): void {
    this.#watchdog?.stdin?.write(`${[...this.#groups].join(' ')}\n`);
  }
}
