/** Runs a child together with everything that it starts, so that nothing outlives the parent. */
import { spawn, type ChildProcess, type SpawnOptions } from 'node:child_process';
import { builtFile } from './paths.js';
import { windowsInvocation } from './windows-command.js';
import { descendantsOf, killAll, listProcesses, type Lifetime } from './windows-tree.js';

const HAS_GROUPS = process.platform !== 'win32';
/** On Windows these come only from the console, which gives them to every process in it. */
const CONSOLE_SIGNALS = new Set(['SIGINT', 'SIGBREAK', 'SIGHUP']);

// Reads what to kill until its stdin closes, which happens however this process dies. A shell costs a
// millisecond where Node would cost forty, and it works while the child is stuck in a loop.
const WATCHDOG = `
targets=
while read -r line; do targets=$line; done
for target in $targets; do kill -s KILL -- "$target"; done
[ ! -e "$1" ] || rm -rf -- "$1"`;

function startWatchdog(args: readonly string[]): ChildProcess {
  const options: SpawnOptions = { detached: true, stdio: ['pipe', 'ignore', 'ignore'] };
  if (HAS_GROUPS) return spawn('/bin/sh', ['-c', WATCHDOG, 'testwire-watchdog', ...args], options);
  const env = { ...process.env, NODE_OPTIONS: '' };
  return spawn(process.execPath, [builtFile('cli-watchdog.js'), ...args], { ...options, env });
}

export class ProcessGroups {
  readonly #watchdog: ChildProcess;
  readonly #groups = new Map<ChildProcess, Lifetime>();

  /** `scratchDir` is removed if this process is killed. */
  constructor(scratchDir?: string) {
    this.#watchdog = startWatchdog(scratchDir ? [scratchDir] : []);
    // Without it there is no cleaning up after SIGKILL, and all else still works.
    this.#watchdog.on('error', () => undefined).stdin?.on('error', () => undefined);
  }

  /** When the child exits, whatever it left running in its group is killed. */
  spawn(command: string, args: readonly string[], options: SpawnOptions): ChildProcess {
    const child = this.start(command, args, options);
    return child.once('exit', () => this.end(child));
  }

  /** The group lives until `end`, so that a filter such as `tee` can pass on the last output. */
  start(command: string, args: readonly string[], options: SpawnOptions): ChildProcess {
    const began = Date.now();
    const child = HAS_GROUPS
      ? spawn(command, args, { ...options, detached: true })
      : spawn(...windowsInvocation(command, args, options));
    if (child.pid === undefined) return child;

    const group: Lifetime = { pid: child.pid, began };
    this.#groups.set(child, group);
    this.#tellWatchdog(group);
    return child.once('exit', () => (group.ended = Date.now()));
  }

  end(child: ChildProcess): void {
    const group = this.#groups.get(child);
    if (!group) return;
    // Finding what is left takes time on Windows, where the watchdog does it meanwhile.
    if (HAS_GROUPS || group.ended === undefined) this.signal(child, 'SIGKILL');
    this.#groups.delete(child);
    this.#tellWatchdog({ ended: Date.now(), ...group });
  }

  /** Windows cannot ask a process to end: there any signal but the console's kills. */
  signal(child: ChildProcess, signal: NodeJS.Signals): void {
    const group = this.#groups.get(child);
    if (!group) return;
    if (HAS_GROUPS) {
      try {
        process.kill(-group.pid, signal);
      } catch {
        // The group is empty already.
      }
    } else if (!CONSOLE_SIGNALS.has(signal)) {
      killAll(descendantsOf(group, listProcesses()));
      child.kill('SIGKILL');
    }
  }

  /** For a child without a group of its own: these are killed if this process is. */
  guard(pids: readonly number[]): void {
    if (this.#watchdog.stdin?.writable) this.#watchdog.stdin.write(`${pids.join(' ')}\n`);
  }

  /** Ends the watchdog, and with it any group that is still running. */
  async close(): Promise<void> {
    const watchdog = this.#watchdog;
    if (watchdog.pid === undefined || watchdog.exitCode !== null || watchdog.signalCode) return;
    await new Promise((resolve) => watchdog.once('exit', resolve).stdin?.end());
  }

  #tellWatchdog(changed: Lifetime): void {
    const groups = [...this.#groups.values()].map(({ pid }) => -pid);
    this.#watchdog.stdin?.write(`${HAS_GROUPS ? groups.join(' ') : JSON.stringify(changed)}\n`);
  }
}
