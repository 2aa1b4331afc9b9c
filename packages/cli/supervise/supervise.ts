/** Sees a child through its run: it passes on signals and output, and says how the child ended. */
import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { PARENT_VARIABLE, REQUEST_FILE } from '../../../shared/driver/parent.js';
import { isWholeRun, type RunRequest } from '../../../shared/driver/request.js';
import { UsageError } from '../../../shared/model/usage-error.js';
import { ENDING_SIGNALS } from '../../../shared/process/exit.js';
import { drained } from '../../../shared/process/pipes.js';
import { writeAboveStatusLine } from '../../views/terminal/status-line.js';
import { messageReader } from './channel.js';
import { Inbox, type Deliver } from './inbox.js';
import type { DriverRequest } from './request.js';
import type { Child, ChildSpawner, Ending } from './spawner.js';
import { prepareCommand, refusalFor } from './task-runners/index.js';

const SIGNALS = [...ENDING_SIGNALS, 'SIGQUIT'] as const;
/** npm passes on a Ctrl-C that the terminal has sent us too. A later signal is a second one. */
const SAME_SIGNAL_MS = 1000;
/** A daemon that a test started may hold the child's stdout open for ever. */
const DRAIN_MS = 200;

interface ChildLimits {
  readonly lastOutputBytes: number;
  /** How long the child's own children may go on, if a signal has ended it. */
  readonly teardownMs: number;
}

const DRIVER: ChildLimits = { lastOutputBytes: 4096, teardownMs: 0 };
/** A compiler says much, and a shell dies of a signal before the framework that it started. */
const COMMAND: ChildLimits = { lastOutputBytes: 32_768, teardownMs: 10_000 };

export interface Listener {
  readonly deliver: Deliver;
  /** Gets what the child prints, which has gone to stderr. */
  readonly overhear: (output: Buffer) => void;
}

export interface ChildExit extends Ending {
  /** The signal that this process received and passed on. */
  readonly forwarded: NodeJS.Signals | undefined;
  /** The end of what the child printed, which often says why it failed. */
  readonly lastOutput: string;
  /** The tasks that a task runner answered from its cache. */
  readonly replayed: readonly string[];
}

function forwardSignals(child: Child): { first?: NodeJS.Signals; stop(): void } {
  let firstAt = 0;
  const forward = (signal: NodeJS.Signals): void => {
    if (!forwarding.first) {
      [forwarding.first, firstAt] = [signal, performance.now()];
      child.signal(signal);
    } else if (performance.now() - firstAt > SAME_SIGNAL_MS) child.signal('SIGKILL');
  };
  const forwarding: ReturnType<typeof forwardSignals> = {
    stop: () => SIGNALS.forEach((signal) => process.off(signal, forward)),
  };
  for (const signal of SIGNALS) process.on(signal, forward);
  return forwarding;
}

function within(milliseconds: number, work: Promise<unknown>): Promise<void> {
  return new Promise((resolve) => {
    const timer = setTimeout(resolve, milliseconds);
    void work.then(() => {
      clearTimeout(timer);
      resolve();
    });
  });
}

async function follow(
  child: Child,
  limits: ChildLimits,
  listener: Listener,
  heard?: Promise<void>,
): Promise<ChildExit> {
  const forwarding = forwardSignals(child);
  let lastOutput = Buffer.alloc(0);
  for (const stream of child.output) {
    stream.on('data', (chunk: Buffer) => {
      writeAboveStatusLine(chunk);
      listener.overhear(chunk);
      lastOutput = Buffer.concat([lastOutput, chunk]).subarray(-limits.lastOutputBytes);
    });
  }
  const silent = Promise.all(child.output.map(drained));

  const ending = await child.exited;
  if (forwarding.first) await within(limits.teardownMs, silent);
  child.end();
  await heard;
  await within(DRAIN_MS, silent);
  for (const stream of child.output) stream.destroy();
  forwarding.stop();
  return {
    ...ending,
    forwarded: forwarding.first,
    lastOutput: lastOutput.toString(),
    replayed: [],
  };
}

/** Runs a framework's driver, which reports on a channel of its own. */
export async function superviseDriver(
  spawner: ChildSpawner,
  request: DriverRequest,
  listener: Listener,
  nodeFlags?: readonly string[],
): Promise<ChildExit> {
  const child = spawner.startDriver(request, nodeFlags);
  let wantedFlags: readonly string[] | undefined;
  const read = messageReader((messages) => {
    for (const message of messages) {
      if (message.type === 'relaunch') wantedFlags = message.nodeFlags;
    }
    listener.deliver(messages, request.framework);
  });
  const heard = drained(child.channel.setEncoding('utf8').on('data', read));
  const exit = await follow(child, DRIVER, listener, heard);
  if (!wantedFlags || nodeFlags || exit.forwarded) return exit;
  return superviseDriver(spawner, request, listener, wantedFlags);
}

function cannotStart([program]: readonly string[], error: NodeJS.ErrnoException): UsageError {
  const causes: Record<string, string> = {
    ENOENT: 'there is no such command',
    EACCES: 'it may not be executed',
  };
  const hint = /\s/.test(program ?? '') ? `. For a whole command line, use: sh -c '…'` : '';
  const cause = causes[error.code ?? ''] ?? error.message;
  return new UsageError(`cannot start "${String(program)}": ${cause}${hint}`);
}

/** Runs any command. The reporters that it starts find this process through the environment. */
export async function superviseCommand(
  spawner: ChildSpawner,
  command: readonly string[],
  request: RunRequest,
  listener: Listener,
): Promise<ChildExit> {
  const folder = spawner.prepare();
  writeFileSync(path.join(folder, REQUEST_FILE), JSON.stringify(request));
  const pass = { isWhole: isWholeRun(request), scratchDir: folder };
  const prepared = prepareCommand(command, process.env, pass, false);
  let child: Child;
  try {
    child = spawner.startCommand(prepared.command, { ...prepared.env, [PARENT_VARIABLE]: folder });
  } catch (error) {
    throw cannotStart(command, error as Error);
  }
  const inbox = new Inbox(folder, listener.deliver);
  const exit = await follow(child, COMMAND, listener);
  inbox.close();
  if (exit.error) throw cannotStart(command, exit.error);
  const replayed = prepared.conclude();
  const reason = refusalFor(replayed, pass);
  if (reason) listener.deliver([{ type: 'refused', reason }], '');
  return { ...exit, replayed };
}
