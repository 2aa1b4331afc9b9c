/** A task runner stores a task that exits with 0, with its files. What it stores has to be true. */
import { isFailure } from '../model/events.js';
import { failProcess } from '../process/exit.js';
import type { RunSetup } from '../run/api.js';
import { openRun } from '../run/open-run.js';
import type { GuardedRun } from '../run/run.js';
import { outputsFor } from '../sinks/outputs.js';
import type { Message, Send } from './messages.js';
import { isWholeRun, type OwnRequest } from './request.js';

type Method = (...args: unknown[]) => unknown;

/** Makes each call on both, and answers as the first. */
function mirrored<T extends object>(first: T, second: T): T {
  return new Proxy(first, {
    get(_, key) {
      const [one, other] = [Reflect.get(first, key), Reflect.get(second, key)] as unknown[];
      if (typeof one !== 'function') return one;
      if (key === 'batch') {
        return (report: () => void) =>
          (one as Method).call(first, () => (other as Method).call(second, report));
      }
      return (...args: unknown[]) => {
        const results = [(one as Method).apply(first, args), (other as Method).apply(second, args)];
        const isHandle = key === 'declare' || key === 'check';
        return isHandle ? mirrored(...(results as [object, object])) : results[0];
      };
    },
  });
}

export function mayBeCached(request: OwnRequest): boolean {
  const { TURBO_HASH, NX_TASK_HASH } = process.env;
  return Boolean(TURBO_HASH ?? NX_TASK_HASH) && isWholeRun(request);
}

const tellsOfFailure = (message: Message): boolean =>
  message.type === 'event' &&
  message.event.type === 'finished' &&
  isFailure(message.event.test.status);

/** A framework can exit with 0 after a failure, and the next run would replay that as a pass. */
export function failingWithReport(send: Send): Send {
  return (messages) => {
    if (messages.some(tellsOfFailure)) failProcess();
    send(messages);
  };
}

/**
 * Under a command a reporter writes no files, so old ones would be stored. These are those of a
 * second run, since the command's flags and folder change the ids.
 */
export function withOwnFiles(run: GuardedRun, setup: RunSetup): GuardedRun {
  const own = openRun(
    { ...setup, soleReporter: false },
    { outputs: (settings) => outputsFor(settings).filter(({ target }) => target !== '-') },
  );
  return mirrored(run, own);
}
