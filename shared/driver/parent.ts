/**
 * How a reporter anywhere below `testwire run` reports to it. The command names a folder in the
 * environment, and each run appends its messages to a file of its own there. A file is there on
 * every platform and at any depth, outlives its writer, and is no business of a network guard.
 */
import path from 'node:path';
import { create, readSmallFile, warnOnce } from '../process/files.js';
import type { RunSetup } from '../run/api.js';
import type { GuardedRun } from '../run/run.js';
import { sendingTo, type Send } from './messages.js';
import { openRequestedRun, refuseTo, taskOf, type RunRequest, type Task } from './request.js';

export const PARENT_VARIABLE = 'TESTWIRE_RUN';
export const REQUEST_FILE = 'request.json';
export const MESSAGES_EXTENSION = '.jsonl';

export class Parent {
  readonly task: Task;
  readonly request: RunRequest;
  readonly #runs: GuardedRun[] = [];
  #files = 0;

  constructor(folder: string, request: RunRequest) {
    this.task = taskOf(request, folder);
    this.request = request;
  }

  get isRunningTestsHere(): boolean {
    return this.#runs.some((run) => run.isRunningTestsHere);
  }

  /** While tests run, the variable is gone: a framework that one of them starts does not report here. */
  startRun(setup: RunSetup): GuardedRun {
    const { env } = process;
    Reflect.deleteProperty(env, PARENT_VARIABLE);
    const run = openRequestedRun(setup, this.request, this.connect(), () => {
      if (!this.#runs.some(({ isRunning }) => isRunning))
        env[PARENT_VARIABLE] = this.task.scratchDir;
    });
    this.#runs.push(run);
    return run;
  }

  refuse(reason: string): never {
    return refuseTo(this.connect(), reason);
  }

  /** Opens one run's file. The names sort by time, and a process id alone could recur. */
  connect(): Send {
    const name = [
      process.hrtime.bigint().toString().padStart(20, '0'),
      process.pid,
      ++this.#files,
    ].join('-');
    return sendingTo(create(path.join(this.task.scratchDir, name + MESSAGES_EXTENSION)));
  }
}

// On the global object, because a config may load another copy of this package.
const PARENT = Symbol.for('testwire.parent');
const holder = globalThis as { [PARENT]?: Parent };

function findParent(): Parent | undefined {
  const folder = process.env[PARENT_VARIABLE];
  if (!folder) return undefined;
  const request = readSmallFile(path.join(folder, REQUEST_FILE), Infinity);
  if (request === undefined) {
    warnOnce(
      `${PARENT_VARIABLE} names ${folder}, where no "testwire run" is listening, so this run writes its own report`,
    );
    return undefined;
  }
  Object.defineProperty(holder, PARENT, {
    value: new Parent(folder, JSON.parse(request) as RunRequest),
  });
  return holder[PARENT];
}

/** The `testwire run` above this process, if there is one. */
export function currentParent(): Parent | undefined {
  return holder[PARENT] ?? findParent();
}

/** The same, but not for a run that a test starts. */
export function parentOfNewRun(): Parent | undefined {
  const parent = currentParent();
  return parent?.isRunningTestsHere ? undefined : parent;
}
