/** Sees a child through its run: it passes on signals and output, and says how the child ended. */
import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { announceCommand, PRELOAD_FILE } from '../../../shared/driver/environment.js';
import {
  GREETING_FILE,
  PROTOCOL,
  REQUEST_FILE,
  type Greeting,
  type Message,
} from '../../../shared/driver/messages.js';
import { isWholeRun, type RunRequest } from '../../../shared/driver/request.js';
import { UsageError } from '../../../shared/model/usage-error.js';
import { IS_GITHUB_LOG } from '../../../shared/model/workflow-commands.js';
import { processSecrets } from '../../../shared/process/secrets/secrets.js';
import { drained } from '../../../shared/process/pipes.js';
import { writeAboveStatusLine } from '../../views/terminal/status-line.js';
import { warn } from '../../../shared/process/files.js';
import { builtFile } from '../../../shared/process/paths.js';
import { Absences } from './attach/absences.js';
import { keepingPreload } from './attach/scripts.js';
import { Scratch, type Child, type Ending } from './child.js';
import { frameworkCommand } from './framework-command.js';
import { Inbox } from './inbox.js';
import { Relay } from './relay.js';
import { WRAPPER, type Framework, type RunFlags } from './request.js';
import { Interruptions } from './signals.js';
import { prepareCommand, refusalFor } from './task-runners/index.js';

const PRELOAD = builtFile(PRELOAD_FILE);
/** A daemon that a test started may hold the child's stdout open for ever. */
const DRAIN_MS = 200;

interface ChildLimits {
  readonly lastOutputBytes: number;
  /** How long the child's own children may go on, if a signal has ended it. */
  readonly teardownMs: number;
}

const FRAMEWORK: ChildLimits = { lastOutputBytes: 4096, teardownMs: 0 };
/** A compiler says much, and a shell dies of a signal before the framework that it started. */
const COMMAND: ChildLimits = { lastOutputBytes: 32_768, teardownMs: 10_000 };

/** `run` tells one run's messages from another's. */
export type Deliver = (messages: Message[], run: string) => void;

export interface Supervised {
  readonly name: Framework | typeof WRAPPER;
  /** The framework's arguments, or the command to run. */
  readonly args: readonly string[];
  readonly flags: Pick<RunFlags, 'attach'>;
}

export interface Listener {
  readonly deliver: Deliver;
  /** Stops the child as SIGTERM does, and kills what has not stopped after a few seconds. */
  readonly stop?: AbortSignal;
  /** Watch mode has begun a new round. All that still counts is delivered again. */
  readonly restart?: () => void;
  /** Gets what the child prints, which has gone to stderr. */
  readonly overhear: (output: Buffer) => void;
  /** The command writes GitHub's annotations, and so the child may not. */
  readonly annotates?: boolean;
  /** Results may also come from files, through `--collect`. */
  readonly collects?: boolean;
}

export interface ChildExit extends Ending {
  /** The signal that this process received and passed on. */
  readonly forwarded: NodeJS.Signals | undefined;
  /** `Listener.stop` has ended it. */
  readonly stopped: boolean;
  /** The end of what the child printed, which often says why it failed. */
  readonly lastOutput: string;
  /** The tasks that a task runner answered from its cache. */
  readonly replayed: readonly string[];
  /** A sentence for each framework or test script that ran, and could not be attached. */
  readonly notes: readonly string[];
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
  interruptions: Interruptions,
): Promise<ChildExit> {
  interruptions.aimAt(child);
  let lastOutput = Buffer.alloc(0);
  const obeyed = listener.annotates ? 'harmless' : 'unindented';
  const relays = child.output.map((stream) => {
    const relay = new Relay(
      processSecrets(),
      IS_GITHUB_LOG ? obeyed : undefined,
      writeAboveStatusLine,
    );
    stream.on('data', (chunk: Buffer) => {
      relay.take(chunk);
      listener.overhear(chunk);
      lastOutput = Buffer.concat([lastOutput, chunk]).subarray(-limits.lastOutputBytes);
    });
    return relay;
  });
  const silent = Promise.all(child.output.map(drained));

  const ending = await child.exited;
  if (interruptions.forwarded ?? interruptions.stopped) await within(limits.teardownMs, silent);
  child.end();
  await within(DRAIN_MS, silent);
  for (const stream of child.output) stream.destroy();
  for (const relay of relays) relay.end();
  interruptions.close();
  return {
    ...ending,
    forwarded: interruptions.forwarded,
    stopped: interruptions.stopped,
    lastOutput: lastOutput.toString(),
    replayed: [],
    notes: [],
  };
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

/** Leaves the request in the folder, and returns the environment by which processes find it. */
function post(folder: string, request: RunRequest, greeting: Greeting): NodeJS.ProcessEnv {
  writeFileSync(path.join(folder, REQUEST_FILE), JSON.stringify(request));
  writeFileSync(path.join(folder, GREETING_FILE), JSON.stringify(greeting));
  return announceCommand({ ...process.env }, folder, greeting.attaches ? PRELOAD : undefined);
}

/** Runs the child to its end, and delivers what the processes below it write to the folder. */
async function listenTo(
  scratch: Scratch,
  { command, env }: { command: readonly string[]; env: NodeJS.ProcessEnv },
  name: Supervised['name'],
  listener: Listener,
): Promise<ChildExit> {
  const interruptions = new Interruptions(listener.stop);
  let child: Child;
  try {
    child = scratch.start(command, env);
  } catch (error) {
    interruptions.close();
    throw cannotStart(command, error as Error);
  }
  const absences = new Absences();
  /** The file of the latest round of watch mode, by process. */
  const rounds = new Map<number, string>();
  const inbox = new Inbox(scratch.folder, (messages, file, sender) => {
    const [first] = messages;
    if (first?.type === 'opened' && first.watching && listener.restart) {
      const last = rounds.get(first.pid) ?? file;
      rounds.set(first.pid, file);
      if (last !== file) {
        inbox.replayWithout(last);
        listener.restart();
        return;
      }
    }
    const ofRun = messages.filter((message) => !(sender && absences.hear(message, sender)));
    if (ofRun.length > 0) listener.deliver(ofRun, name === WRAPPER ? file : name);
  });
  const exit = await follow(child, name === WRAPPER ? COMMAND : FRAMEWORK, listener, interruptions);
  inbox.close();
  if (exit.error) throw cannotStart(command, exit.error);
  const notes = absences.describe({ collects: listener.collects });
  notes.forEach(warn);
  return { ...exit, notes };
}

/** Runs the command once, with a folder of its own. */
export async function supervise(
  { name, args, flags }: Supervised,
  request: RunRequest,
  listener: Listener,
): Promise<ChildExit> {
  const isDirect = name !== WRAPPER;
  const attaches = flags.attach !== false;
  const scratch = new Scratch();
  try {
    const env = post(scratch.folder, request, { protocol: PROTOCOL, isDirect, attaches });
    if (isDirect) {
      return await listenTo(
        scratch,
        { command: frameworkCommand(name, args), env },
        name,
        listener,
      );
    }
    const pass = { isWhole: isWholeRun(request), attaches, scratchDir: scratch.folder };
    const command = attaches ? keepingPreload(args, PRELOAD) : args;
    const prepared = prepareCommand(command, env, pass);
    const exit = await listenTo(scratch, prepared, name, listener);
    const replayed = prepared.conclude();
    const reason = refusalFor(replayed, pass);
    if (reason) listener.deliver([{ type: 'refused', reason }], '');
    return { ...exit, replayed };
  } finally {
    await scratch.close();
  }
}
