/**
 * On a terminal a child has to stay in our process group, since Node can give it another only in a
 * new session, which has no terminal: its tests could not prompt, and Ctrl+Z would not stop them.
 * What it has started is then found in the table of processes.
 */
import { execFileSync, spawn, type ChildProcess } from 'node:child_process';
import { closeSync, openSync, readdirSync, readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';

/** A shell that dies cuts its children loose, so they have to be noted while it lives. */
const SURVEY_MS = 500;
/** By then the witness has died of a signal that the whole group got. */
const WITNESS_MS = 100;

type Row = readonly [pid: number, parent: number, group: number];

export function hasTerminal(): boolean {
  if (process.platform === 'win32') return false;
  try {
    closeSync(openSync('/dev/tty', 'r'));
    return true;
  } catch {
    return false;
  }
}

function rowInProc(pid: string): Row[] {
  try {
    const stat = readFileSync(`/proc/${pid}/stat`, 'latin1');
    const [, parent, group] = stat.slice(stat.lastIndexOf(')') + 2).split(' ');
    return [[Number(pid), Number(parent), Number(group)]];
  } catch {
    // It has just ended.
    return [];
  }
}

function listProcesses(): Row[] {
  try {
    if (process.platform === 'linux') {
      return readdirSync('/proc').filter(Number).flatMap(rowInProc);
    }
    const table = execFileSync('ps', ['-A', '-o', 'pid=,ppid=,pgid='], { encoding: 'latin1' });
    return table.split('\n').map((line) => line.trim().split(/\s+/).map(Number) as unknown as Row);
  } catch {
    return [];
  }
}

export class TerminalJob {
  readonly #child: ChildProcess;
  readonly #onSurvey: (pids: readonly number[]) => void;
  readonly #timer = setInterval(() => this.#survey(), SURVEY_MS).unref();
  /** Does nothing but die of the signals that are sent to the group, as a terminal sends them. */
  readonly #witness = spawn('/bin/sh', ['-c', 'ulimit -c 0; read line'], {
    stdio: ['pipe', 'ignore', 'ignore'],
  });
  #members = new Set<number>();

  constructor(child: ChildProcess, onSurvey: (pids: readonly number[]) => void) {
    this.#child = child;
    this.#onSurvey = onSurvey;
    this.#witness.on('error', () => undefined).stdin.on('error', () => undefined);
    this.#survey();
  }

  signal(signal: NodeJS.Signals): void {
    for (const pid of this.#survey()) {
      try {
        process.kill(pid, signal);
      } catch {
        // It has just ended.
      }
    }
  }

  /** For a signal that this process got. Twice the same would cut a framework's teardown short. */
  async forward(signal: NodeJS.Signals): Promise<void> {
    this.#survey();
    await sleep(WITNESS_MS);
    if (this.#witness.signalCode !== signal) this.signal(signal);
  }

  end(): void {
    clearInterval(this.#timer);
    this.#witness.stdin.end();
    this.signal('SIGKILL');
    this.#members.clear();
    this.#onSurvey([]);
  }

  /** A daemon that has left the group is no member, just as without a terminal. */
  #survey(): Set<number> {
    const { pid, exitCode, signalCode } = this.#child;
    const all = listProcesses();
    const ourGroup = all.find(([id]) => id === process.pid)?.[2];
    const rows = all.filter(([, , group]) => group === ourGroup);
    const members = new Set(rows.flatMap(([id]) => (this.#members.has(id) ? id : [])));
    if (pid !== undefined && exitCode === null && signalCode === null) members.add(pid);
    for (const member of members) {
      for (const [id, parent] of rows) if (parent === member) members.add(id);
    }
    this.#onSurvey([...members]);
    return (this.#members = members);
  }
}
