/** Windows has no process groups, but each process remembers the id of its parent, dead or alive. */
import { spawnSync } from 'node:child_process';
import { closeSync, openSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { systemProgram } from './windows-command.js';

/** Ids are reused, so one means our child only between these times, in epoch milliseconds. */
export interface Lifetime {
  readonly pid: number;
  readonly began: number;
  ended?: number;
}

export interface ListedProcess {
  readonly pid: number;
  readonly parent: number;
  readonly created?: number;
}

/** The system stamps processes by a coarser clock than Node's. */
const CLOCK_TICK_MS = 20;
const ROW = /^(?:(\d{14}\.\d{3})\d*([+-]\d+) +)?(\d+) +(\d+) *\r*$/gm;

function timeOf(local: string, offsetMinutes: string): number {
  const iso = local.replace(/(....)(..)(..)(..)(..)(.*)/, '$1-$2-$3T$4:$5:$6Z');
  return Date.parse(iso) - Number(offsetMinutes) * 60_000;
}

/** Reads the columns CreationDate, ParentProcessId and ProcessId, in any encoding of ASCII. */
export function parseProcesses(table: Buffer): ListedProcess[] {
  const rows = table.toString('latin1').replaceAll('\0', '').matchAll(ROW);
  return [...rows].map(([, local, offset, parent, pid]) => ({
    pid: Number(pid),
    parent: Number(parent),
    created: local && offset ? timeOf(local, offset) : undefined,
  }));
}

/** Through a file: a service that the program starts, as under Wine, would hold a pipe open. */
function outputOf(program: string, args: readonly string[]): Buffer | undefined {
  const file = path.join(tmpdir(), `testwire-${process.pid}-${performance.now()}.txt`);
  try {
    const fd = openSync(file, 'wx');
    const { status } = spawnSync(systemProgram(program), args, {
      stdio: ['ignore', fd, 'ignore'],
      windowsHide: true,
      timeout: 20_000,
    });
    closeSync(fd);
    const output = readFileSync(file);
    rmSync(file);
    return status === 0 ? output : undefined;
  } catch {
    return undefined;
  }
}

export function listProcesses(): ListedProcess[] {
  // Wine has no creation times.
  const columns = `${process.env.WINECONFIGDIR ? '' : 'CreationDate,'}ParentProcessId,ProcessId`;
  const script = `Get-WmiObject Win32_Process | Format-Table ${columns}`;
  // Newer versions of Windows lack the first, which is several times faster.
  const listers = {
    'wbem\\wmic.exe': ['process', 'get', columns],
    'WindowsPowerShell\\v1.0\\powershell.exe': ['-NoProfile', '-Command', script],
  };
  for (const [program, args] of Object.entries(listers)) {
    const table = outputOf(program, args);
    if (table) return parseProcesses(table);
  }
  return [];
}

/**
 * A process whose parent has gone can be traced to `root` only if that parent was `root` itself, or
 * if it is among those `seen` in the tree before.
 */
export function descendantsOf(
  root: Lifetime,
  all: readonly ListedProcess[],
  seen: readonly ListedProcess[] = [],
): ListedProcess[] {
  const childrenOf = ({ pid, began, ended = Infinity }: Lifetime): ListedProcess[] =>
    all.filter(
      ({ parent, created = began }) =>
        parent === pid && created >= began - CLOCK_TICK_MS && created <= ended,
    );
  const survivors = all.filter((listed) => seen.some((old) => isDeepStrictEqual(old, listed)));
  const found = new Set([...childrenOf(root), ...survivors]);
  for (const { pid, created = 0 } of found) {
    for (const child of childrenOf({ pid, began: created })) found.add(child);
  }
  return [...found];
}

export function killAll(processes: readonly ListedProcess[]): void {
  for (const { pid } of processes) {
    try {
      process.kill(pid, 'SIGKILL');
    } catch {
      // It went with its parent.
    }
  }
}
