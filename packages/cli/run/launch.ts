/** Runs the child that hosts the framework, and leaves nothing of it behind. */
import type { ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import type { Readable } from 'node:stream';
import { builtFile } from '../../../shared/paths.js';
import { ProcessGroups } from '../../../shared/process/group.js';
import { withPipes } from '../../../shared/process/pipes.js';
import { writeAboveStatusLine } from '../views/status-line.js';
import { receive, type Message } from './channel.js';
import type { JobRequest } from './request.js';

const CHILD = builtFile('cli-child.js');
const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGQUIT'] as const;
const LAST_OUTPUT_BYTES = 4096;
/** npm passes on a Ctrl-C that the terminal has sent us too. A later signal is a second one. */
const SAME_SIGNAL_MS = 1000;
/** A daemon that a test started may hold the child's stdout open for ever. */
const DRAIN_MS = 200;

export interface ChildExit {
  readonly code: number | null;
  readonly signal: NodeJS.Signals | null;
  /** The signal that this process received and passed on. */
  readonly forwarded: NodeJS.Signals | undefined;
  /** The end of what the child printed, which often says why it failed. */
  readonly lastOutput: string;
}

function forwardSignals(
  groups: ProcessGroups,
  child: ChildProcess,
): () => NodeJS.Signals | undefined {
  let first: { signal: NodeJS.Signals; at: number } | undefined;
  const forward = (signal: NodeJS.Signals): void => {
    if (!first) groups.signal(child, signal);
    else if (performance.now() - first.at > SAME_SIGNAL_MS) groups.signal(child, 'SIGKILL');
    first ??= { signal, at: performance.now() };
  };
  for (const signal of SIGNALS) process.on(signal, forward);
  return () => {
    for (const signal of SIGNALS) process.off(signal, forward);
    return first?.signal;
  };
}

async function runChild(
  groups: ProcessGroups,
  nodeArgs: readonly string[],
  deliver: (messages: Message[]) => void,
): Promise<ChildExit> {
  const { child, output } = withPipes((stdout, stderr) =>
    groups.spawn(process.execPath, [...process.execArgv, ...nodeArgs], {
      stdio: ['inherit', stdout, stderr, 'pipe'],
    }),
  );
  const channel = child.stdio[3] as Readable;
  const stopForwarding = forwardSignals(groups, child);
  receive(channel, deliver);

  let lastOutput = Buffer.alloc(0);
  for (const stream of output) {
    stream.on('data', (chunk: Buffer) => {
      writeAboveStatusLine(chunk);
      lastOutput = Buffer.concat([lastOutput, chunk]).subarray(-LAST_OUTPUT_BYTES);
    });
  }

  const closed = output.map((stream) => new Promise((resolve) => stream.once('close', resolve)));
  const [exit] = await Promise.all([once(child, 'exit'), once(channel, 'close')]);
  const drain = setTimeout(() => output.map((stream) => stream.destroy()), DRAIN_MS);
  await Promise.all(closed);
  clearTimeout(drain);

  const [code, signal] = exit as [number | null, NodeJS.Signals | null];
  return { code, signal, forwarded: stopForwarding(), lastOutput: lastOutput.toString() };
}

export async function launch(
  request: JobRequest,
  deliver: (messages: Message[]) => void,
): Promise<ChildExit> {
  const scratchDir = mkdtempSync(path.join(tmpdir(), 'testwire-'));
  const groups = new ProcessGroups(scratchDir);
  try {
    const requestFile = path.join(scratchDir, 'request.json');
    writeFileSync(requestFile, JSON.stringify(request));
    let nodeFlags: readonly string[] | undefined;
    const exit = await runChild(groups, [CHILD, requestFile], (messages) => {
      for (const message of messages) if (message.type === 'relaunch') ({ nodeFlags } = message);
      deliver(messages);
    });
    return nodeFlags ? await runChild(groups, [...nodeFlags, CHILD, requestFile], deliver) : exit;
  } finally {
    rmSync(scratchDir, { recursive: true, force: true });
    await groups.close();
  }
}
