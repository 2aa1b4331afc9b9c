/** Runs one script to its end, and leaves nothing of it running. */
import type { ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import path from 'node:path';
import type { ProcessGroups } from '../../shared/process/group.js';
import { drained, withPipes, type PipedChild } from '../../shared/process/pipes.js';
import { commandFor, IS_WINDOWS } from './interpreter.js';
import { environmentFor, type Entry } from './walk.js';

/** For a script to clean up after SIGTERM, and for what it left running to finish printing. */
const GRACE_MS = 2000;
const LONGEST_TIMER_MS = 2 ** 31 - 1;

export type Stream = 'stdout' | 'stderr';

export interface Supervision {
  readonly groups: ProcessGroups;
  /** In seconds. */
  readonly timeout?: number;
  readonly signal?: AbortSignal;
}

export interface Exit {
  readonly code: number | null;
  readonly signal: NodeJS.Signals | null;
  readonly timedOut: boolean;
}

function start(script: Entry, groups: ProcessGroups): PipedChild {
  const [program = '', ...args] = commandFor(script.location);
  return withPipes((stdout, stderr) =>
    groups.start(program, args, {
      cwd: path.dirname(script.location),
      env: environmentFor(script),
      stdio: ['ignore', stdout, stderr],
    }),
  );
}

async function waitForExit(
  child: ChildProcess,
  { groups, timeout, signal }: Supervision,
): Promise<Exit> {
  const timers: NodeJS.Timeout[] = [];
  let timedOut = false;
  const stop = (): void => {
    // On Windows that would kill a script which is cleaning up after Ctrl+C.
    if (timedOut || !IS_WINDOWS) groups.signal(child, 'SIGTERM');
    timers.push(setTimeout(() => groups.end(child), GRACE_MS));
  };
  const expire = (): void => {
    timedOut = true;
    stop();
  };
  if (timeout) timers.push(setTimeout(expire, Math.min(timeout * 1000, LONGEST_TIMER_MS)));
  signal?.addEventListener('abort', stop);
  try {
    const [code, endedBy] = (await once(child, 'exit')) as [Exit['code'], Exit['signal']];
    return { code, signal: endedBy, timedOut };
  } finally {
    signal?.removeEventListener('abort', stop);
    timers.forEach(clearTimeout);
  }
}

/** Rejects if the script cannot be started. */
export async function runProcess(
  script: Entry,
  supervision: Supervision,
  onOutput: (stream: Stream, chunk: Buffer) => void,
): Promise<Exit> {
  const { child, output } = start(script, supervision.groups);
  const closed = output.map((stream, index) => {
    stream.on('data', (chunk: Buffer) => onOutput(index === 0 ? 'stdout' : 'stderr', chunk));
    return drained(stream);
  });

  let grace: NodeJS.Timeout | undefined;
  try {
    const exit = await waitForExit(child, supervision);
    // A daemon may hold the output open for ever. The immediate lets what is waiting be read.
    const givenUp = new Promise((resolve) => {
      grace = setTimeout(() => setImmediate(resolve), GRACE_MS);
    });
    await Promise.race([Promise.all(closed), givenUp]);
    return exit;
  } finally {
    clearTimeout(grace);
    supervision.groups.end(child);
    for (const stream of output) stream.destroy();
  }
}
