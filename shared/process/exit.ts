/** Watches for the end of this process, without changing when or how it ends. */
import { constants } from 'node:os';
import { withoutRunnerFrames } from '../model/errors/frames.js';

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
const nextTick = process.nextTick.bind(process);
const kill = process.kill.bind(process);
const exit = process.exit.bind(process);
const MAX_EXIT_FRAMES = 50;

const watchers = new Set<ExitWatcher>();
let mustFail = false;
let listening = false;

/** False while a test merely emits the `exit` event, to try its own listeners. */
export function isExiting(): boolean {
  return (process as { _exiting?: boolean })._exiting !== false;
}

/** Calls `listener` ahead of others if the process really exits. Returns how to call that off. */
export function beforeExiting(listener: (status: number) => void): () => void {
  const guarded = (status: number): void => {
    if (isExiting()) listener(status);
  };
  process.prependListener('exit', guarded);
  return () => process.off('exit', guarded);
}

/** Ends this process by a signal. Windows cannot raise them all, and gets the status of a shell. */
export function endBySignal(signal: NodeJS.Signals): void {
  try {
    kill(process.pid, signal);
  } catch {
    exit(128 + constants.signals[signal]);
  }
}

/** The default of ten frames would not reach from here to the test. */
function deepTrace(): Error {
  const { stackTraceLimit } = Error;
  Reflect.set(Error, 'stackTraceLimit', MAX_EXIT_FRAMES);
  const trace = new Error();
  Reflect.set(Error, 'stackTraceLimit', stackTraceLimit);
  return trace;
}

function exitCaller({ stack = '' }: Error): string {
  const [, frames] = /.*\n\s+at process\.exit [^\n]*(\n.*)/s.exec(stack) ?? [];
  if (!frames) return '';
  const lines = withoutRunnerFrames(frames).split('\n');
  // Below the test there is only its framework.
  const outermost = lines.findLastIndex(
    (line) => /:\d+/.test(line) && !/node_modules|node:/.test(line),
  );
  return ` after a call to process.exit()${lines.slice(0, Math.max(outermost, 1) + 1).join('\n')}`;
}

function onExit(code: number): void {
  if (!isExiting()) return;
  const status = Number(process.exitCode ?? code);
  const trace = deepTrace();
  const how = (): string => `exited with status ${status}${exitCaller(trace)}`;
  for (const watcher of [...watchers]) watcher.ending(how, status !== 0);
  if (mustFail && status === 0) process.exitCode = 1;
}

/** A call to `process.exit` from an exit listener, as Jest makes, skips the listeners after it. */
function interceptSecondExit(): void {
  if (!isExiting()) return;
  const original = process.exit.bind(process);
  process.exit = (code) => {
    process.exitCode = code ?? process.exitCode;
    onExit(0);
    return original();
  };
}

/** Mocha and Jest set the exit code in exit listeners of their own, so ours has to run last. */
function listenLast(): void {
  if (listening) return;
  listening = true;
  process.prependListener('exit', interceptSecondExit).on('exit', onExit);
  // Another copy of testwire wants to be last too, and the two would overtake each other for ever.
  const justOvertaken = new Set<unknown>();
  process.on('newListener', (event: string | symbol, listener: unknown) => {
    if (event !== 'exit' || listener === onExit || justOvertaken.has(listener)) return;
    justOvertaken.add(listener);
    enqueue(() => {
      process.off('exit', onExit).on('exit', onExit);
      nextTick(() => justOvertaken.delete(listener));
    });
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
  const onSignal = (signal: NodeJS.Signals, number?: number): void => {
    // A real signal comes with its number, unlike one that a program emits to try its listeners.
    if (number === undefined) {
      enqueue(listen);
      return;
    }
    if (process.listenerCount(signal) > 0) {
      watcher.signalled(signal);
      return;
    }
    watcher.ending(() => `was ended by ${signal}`, true);
    endBySignal(signal);
  };

  // First, and gone by the time the others run: some of them act only if they are alone.
  const listen = (): void => {
    if (!signals || !watchers.has(watcher)) return;
    for (const signal of ENDING_SIGNALS)
      process.off(signal, onSignal).prependOnceListener(signal, onSignal);
  };

  listenLast();
  watchers.add(watcher);
  process.on('uncaughtExceptionMonitor', onError);
  listen();

  return () => {
    watchers.delete(watcher);
    process.off('uncaughtExceptionMonitor', onError);
    for (const signal of ENDING_SIGNALS) process.off(signal, onSignal);
  };
}
