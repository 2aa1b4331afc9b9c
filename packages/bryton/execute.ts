/** From a script to its verdict: what it printed, and what its process did. */
import { LastLine } from '../../shared/bryton/last-line.js';
import type { BrytonNode } from '../../shared/bryton/node.js';
import { settle, type SettledVerdict } from '../../shared/bryton/verdict.js';
import { ConsoleOutput } from '../../shared/model/console-output.js';
import { lineEndHint, whyNotRunnable, whyNotStarted } from './interpreter.js';
import { runProcess, type Exit, type Stream, type Supervision } from './process.js';
import type { Entry } from './walk.js';

const MAX_STDERR_BYTES = 16 * 1024;
/** The status with which `env` and shells say that a command does not exist. */
const NOT_FOUND = 127;

export interface Execution {
  readonly verdict: SettledVerdict;
  readonly timedOut: boolean;
}

function notStarted(cause: string): Execution {
  const message = `The script could not be started: ${cause}`;
  const verdict = settle({ errors: [{ id: 'execution-failed', message, stderr: '' }] });
  return { verdict, timedOut: false };
}

function exitError(script: Entry, exit: Exit, timeout: number | undefined): BrytonNode | undefined {
  const { code, signal, timedOut } = exit;
  if (timedOut) {
    return {
      id: 'timeout',
      message: `The script was ended after the timeout of ${String(timeout)} s`,
    };
  }
  if (code === 0) return undefined;
  const how = signal ? `was ended by ${signal}` : `exited with status ${String(code)}`;
  const hint = code === NOT_FOUND ? lineEndHint(script.location) : '';
  return { id: 'execution-failed', message: `The script ${how}${hint}` };
}

/** `log` hears all of the output but the verdict. */
export async function execute(
  script: Entry,
  supervision: Supervision,
  log?: (stream: Stream, chunk: string | Uint8Array) => void,
): Promise<Execution> {
  const refusal = whyNotRunnable(script.location);
  if (refusal) return notStarted(refusal);

  // The line break that `done` puts before its verdict is no output.
  let silent = true;
  const lastLine = new LastLine((text) => {
    silent &&= text.trim() === '';
    if (!silent) log?.('stdout', text);
  });
  const stderr = new ConsoleOutput(MAX_STDERR_BYTES);
  let exit: Exit;
  try {
    exit = await runProcess(script, supervision, (stream, chunk) => {
      (stream === 'stdout' ? lastLine : stderr).append(chunk);
      if (stream === 'stderr') log?.(stream, chunk);
    });
  } catch (error) {
    return notStarted(whyNotStarted(script.location, error as Error));
  }

  const reading = lastLine.end();
  const crash = exitError(script, exit, supervision.timeout);
  // What a script printed before it crashed still says much, but a missing verdict says nothing.
  const verdict = settle('verdict' in reading ? reading.verdict : { errors: [reading.error] });
  if (crash) {
    const printed = 'verdict' in reading ? (verdict.errors ?? []) : [];
    verdict.success = false;
    verdict.errors = [{ ...crash, stderr: String(stderr) }, ...printed];
  }
  return { verdict, timedOut: exit.timedOut };
}
