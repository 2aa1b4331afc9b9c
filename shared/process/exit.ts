/** Watches for the end of this process, without changing when or how it ends. */

export interface ExitWatcher {
  /**
   * The process ends now. `how` completes "the process …". It formats a stack, which is slow with
   * Playwright's source maps, so call it only if there is something to explain.
   */
  ending(how: () => string, failing: boolean): void;
  /** An error was not caught, and the process may not survive it. */
  endangered(cause: unknown): void;
  /** Another listener takes this signal, and decides what becomes of the process. */
  signalled(signal: NodeJS.Signals): void;
}

export const ENDING_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

// Taken at load, before a test can replace them.
const enqueue = queueMicrotask;
const kill = process.kill.bind(process);

const watchers = new Set<ExitWatcher>();
let mustFail = false;
let listening = false;

function exitCaller({ stack = '' }: Error): string {
  const [, frames] = /^\s+at process\.exit .*((?:\n.*){1,3})/m.exec(stack) ?? [];
  return frames ? ` after a call to process.exit()${frames}` : '';
}

function onExit(code: number): void {
  const status = Number(process.exitCode ?? code);
  const trace = new Error();
  const how = (): string => `exited with status ${status}${exitCaller(trace)}`;
  for (const watcher of [...watchers]) watcher.ending(how, status !== 0);
  if (mustFail && status === 0) process.exitCode = 1;
}

/** A call to `process.exit` from an exit listener, as Jest makes, skips the listeners after it. */
function interceptSecondExit(): void {
  const exit = process.exit.bind(process);
  process.exit = (code) => {
    process.exitCode = code ?? process.exitCode;
    onExit(0);
    return exit();
  };
}

/** Mocha and Jest set the exit code in exit listeners of their own, so ours has to run last. */
function listenLast(): void {
  if (listening) return;
  listening = true;
  process.prependListener('exit', interceptSecondExit).on('exit', onExit);
  process.on('newListener', (event: string | symbol, listener: unknown) => {
    if (event !== 'exit' || listener === onExit) return;
    enqueue(() => process.off('exit', onExit).on('exit', onExit));
  });
}

/** Turns an exit status of 0 into 1. */
export function failProcess(): void {
  mustFail = true;
  listenLast();
}

/**
 * A signal listener runs only when the event loop is free, so it would make a test in an endless
 * loop impossible to interrupt. Leave `signals` off where tests run in this process.
 */
export function watchExit(watcher: ExitWatcher, { signals }: { signals: boolean }): () => void {
  const onError = (error: unknown): void => watcher.endangered(error);
  const onSignal = (signal: NodeJS.Signals): void => {
    if (process.listenerCount(signal) > 0) {
      watcher.signalled(signal);
      return;
    }
    watcher.ending(() => `was ended by ${signal}`, true);
    kill(process.pid, signal);
  };

  listenLast();
  watchers.add(watcher);
  process.on('uncaughtExceptionMonitor', onError);
  // First, and gone by the time the others run: some of them act only if they are alone.
  if (signals) for (const signal of ENDING_SIGNALS) process.prependOnceListener(signal, onSignal);

  return () => {
    watchers.delete(watcher);
    process.off('uncaughtExceptionMonitor', onError);
    for (const signal of ENDING_SIGNALS) process.off(signal, onSignal);
  };
}
