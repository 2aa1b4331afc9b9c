/** Sees a child through its run: it passes on signals and output, and says how the child ended. */
import type { Message } from '../../../shared/driver/messages.js';
import { ENDING_SIGNALS } from '../../../shared/process/exit.js';
import { drained } from '../../../shared/process/pipes.js';
import { writeAboveStatusLine } from '../output/terminal/status-line.js';
import { receive } from './channel.js';
import type { Child, ChildSpawner } from './spawner.js';
import type { DriverRequest } from './request.js';

const SIGNALS = [...ENDING_SIGNALS, 'SIGQUIT'] as const;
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

function forwardSignals(child: Child): () => NodeJS.Signals | undefined {
  let first: { signal: NodeJS.Signals; at: number } | undefined;
  const forward = (signal: NodeJS.Signals): void => {
    if (!first) child.signal(signal);
    else if (performance.now() - first.at > SAME_SIGNAL_MS) child.signal('SIGKILL');
    first ??= { signal, at: performance.now() };
  };
  for (const signal of SIGNALS) process.on(signal, forward);
  return () => {
    for (const signal of SIGNALS) process.off(signal, forward);
    return first?.signal;
  };
}

async function follow(child: Child, deliver: (messages: Message[]) => void): Promise<ChildExit> {
  const { output, channel, exited } = child;
  const stopForwarding = forwardSignals(child);
  receive(channel, deliver);

  let lastOutput = Buffer.alloc(0);
  for (const stream of output) {
    stream.on('data', (chunk: Buffer) => {
      writeAboveStatusLine(chunk);
      lastOutput = Buffer.concat([lastOutput, chunk]).subarray(-LAST_OUTPUT_BYTES);
    });
  }

  const [exit] = await Promise.all([exited, drained(channel)]);
  const drain = setTimeout(() => output.map((stream) => stream.destroy()), DRAIN_MS);
  await Promise.all(output.map(drained));
  clearTimeout(drain);
  return { ...exit, forwarded: stopForwarding(), lastOutput: lastOutput.toString() };
}

export async function supervise(
  spawner: ChildSpawner,
  request: DriverRequest,
  deliver: (messages: Message[]) => void,
): Promise<ChildExit> {
  try {
    let nodeFlags: readonly string[] | undefined;
    const exit = await follow(spawner.start(request), (messages) => {
      for (const message of messages) if (message.type === 'relaunch') ({ nodeFlags } = message);
      deliver(messages);
    });
    return nodeFlags ? await follow(spawner.start(request, nodeFlags), deliver) : exit;
  } finally {
    await spawner.close();
  }
}
