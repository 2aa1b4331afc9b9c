/** Runs scripts side by side, and reports them in their order. */
import { setMaxListeners } from 'node:events';
import { ProcessGroups } from '../../shared/process/group.js';
import { UsageError } from '../../shared/model/usage-error.js';
import type { Supervision } from './process.js';
import type { RunnerOptions } from './types.js';

export type Limits = Omit<RunnerOptions, 'onFile'>;

/** `prefix` is `--` where the limits came from flags. */
export function checkLimits({ jobs = 1, timeout = 1 }: Limits, prefix = ''): void {
  if (!Number.isInteger(jobs) || jobs < 1) {
    throw new UsageError(`${prefix}jobs takes a whole number of 1 or more.`);
  }
  if (typeof timeout !== 'number' || !(timeout > 0)) {
    throw new UsageError(`${prefix}timeout takes a number of seconds above 0.`);
  }
}

/** A task does its work in a lane, and returns how to report it. */
export type Task = (supervision: Supervision, lane: number) => Promise<() => unknown>;

/** If the signal aborts or a report throws, rejects once the running scripts have ended. */
export async function schedule(tasks: readonly Task[], limits: Limits): Promise<void> {
  const { jobs = 1, timeout } = limits;
  const failed = new AbortController();
  const signal = AbortSignal.any(limits.signal ? [failed.signal, limits.signal] : [failed.signal]);
  setMaxListeners(0, signal);
  const groups = new ProcessGroups();
  const queue = tasks.entries();
  const waiting = new Map<number, () => unknown>();
  let due = 0;

  const work = async (lane: number): Promise<void> => {
    for (const [index, task] of queue) {
      signal.throwIfAborted();
      waiting.set(index, await task({ groups, timeout, signal }, lane));
      // An entry is gone while it is being reported, so only one lane reports at a time.
      for (let report; (report = waiting.get(due)); due++) {
        signal.throwIfAborted();
        waiting.delete(due);
        await report();
      }
    }
  };

  const lanes = Array.from({ length: Math.min(jobs, tasks.length) }, (_, lane) => lane);
  await Promise.all(lanes.map((lane) => work(lane).catch((error: unknown) => failed.abort(error))));
  await groups.close();
  signal.throwIfAborted();
}
