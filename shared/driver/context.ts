/** What a process knows of the run command above it, be that `testwire run` or `testwire jest`. */
import path from 'node:path';
import { UsageError } from '../model/usage-error.js';
import { readSmallFile, warnOnce } from '../process/files.js';
import { builtFile } from '../process/paths.js';
import type { RunSetup } from '../run/api.js';
import type { GuardedRun } from '../run/run.js';
import { failingWithReport, mayBeCached, withOwnFiles } from './cached-task.js';
import {
  announceCommand,
  commandFolderIn,
  concealCommand,
  FOLDER_VARIABLE,
  PRELOAD_FILE,
} from './environment.js';
import {
  connect,
  GREETING_FILE,
  otherVersion,
  PROTOCOL,
  REQUEST_FILE,
  type Greeting,
  type Send,
} from './messages.js';
import {
  openRequestedRun,
  refuseTo,
  taskOf,
  type OwnRequest,
  type RunRequest,
  type Task,
} from './request.js';
import { digestOfWords, hasStarted, narrowed, turnFor, type Starting } from './narrow.js';

/** The default export of `packages/<framework>/driver.ts`. It gets the file that gave it away. */
export type Driver = (context: CommandContext, file: string) => Promise<void> | void;

interface Assignment {
  readonly request: OwnRequest;
  readonly task: Task;
}

export class CommandContext {
  readonly protocol: number = PROTOCOL;
  /** The arguments and the working directory that this process was started with. */
  readonly args: readonly string[] = process.argv.slice(2);
  readonly directory = process.cwd();
  /** The command is `testwire <framework>`, which wants one run and shows its results itself. */
  readonly isDirect: boolean;
  /** This process is a framework's own command, and not a program that calls a framework. */
  ownsProcess = false;

  readonly #folder: string;
  readonly #attaches: boolean;
  readonly #assignments = new Map<string, Assignment>();
  readonly #driven = new Set<string>();
  readonly #runs: GuardedRun[] = [];
  readonly #reasonsToHide = new Set<object>();

  constructor(folder: string, { isDirect, attaches }: Greeting) {
    this.#folder = folder;
    this.isDirect = isDirect;
    this.#attaches = attaches;
  }

  get isRunningTestsHere(): boolean {
    return this.#runs.some((run) => run.isRunningTestsHere);
  }

  /** All that the command asks, for a testwire command below it to pass on. */
  get request(): RunRequest {
    const text = readSmallFile(path.join(this.#folder, REQUEST_FILE), Infinity);
    const request = JSON.parse(text ?? this.refuse('its request is gone.')) as RunRequest;
    return { outerFolder: this.#folder, ...request };
  }

  /** What the command asks of this framework here. Ask only when a run is about to start. */
  assignmentOf(framework: string): Assignment {
    const known = this.#assignments.get(framework);
    if (known) return known;
    const { rerun, ...request } = this.request;
    const run = this.#identify(framework, request);
    return this.#assign(framework, {
      ...request,
      invocation: run.invocation,
      rerun: rerun && narrowed(rerun, run),
    });
  }

  /** For a reporter that cannot select: a rerun then runs all of its tests. */
  withoutSelecting(framework: string): Task {
    const { request } = this.assignmentOf(framework);
    const rerun = request.rerun && { ...request.rerun, files: 'all' as const, without: [] };
    return this.#assign(framework, { ...request, rerun }).task;
  }

  /** A driver adds its reporter. From now on, the one that a config names stands back. */
  takeOver(framework: string): Task {
    this.#driven.add(framework);
    return this.assignmentOf(framework).task;
  }

  isDriven(framework: string): boolean {
    return this.isDirect || this.#driven.has(framework);
  }

  /** Opens a run that reports to the command. `isConfigured` if the project names our reporter. */
  startRun(setup: RunSetup, isConfigured = setup.options !== undefined): GuardedRun {
    const { request } = this.assignmentOf(setup.framework);
    const isCached = !this.isDirect && !setup.watching && mayBeCached(request);
    const send = isCached ? failingWithReport(this.connect()) : this.connect();
    const run = openRequestedRun(setup, request, send, this.hide());
    this.#runs.push(run);
    return isConfigured && isCached ? withOwnFiles(run, setup) : run;
  }

  /**
   * Takes the command out of the environment, so that configs and tests see none of it, and a
   * framework that a test starts is left alone. Returns a function that undoes this.
   */
  hide(): () => void {
    const reason = {};
    this.#reasonsToHide.add(reason);
    concealCommand(process.env);
    return () => {
      if (!this.#reasonsToHide.delete(reason) || this.#reasonsToHide.size > 0) return;
      announceCommand(process.env, this.#folder, this.#attaches ? preload() : undefined);
    };
  }

  /** Makes `env` that of a second Node, in which the framework is to be attached. */
  handOn(env: NodeJS.ProcessEnv): NodeJS.ProcessEnv {
    return announceCommand(env, this.#folder, preload());
  }

  /** For a driver that cannot add its reporter. One in the config may still do the work. */
  standAside(framework: string, reason: string): void {
    if (this.isDirect) this.refuse(reason);
    this.connect()([{ type: 'unattached', framework, reason }]);
  }

  /** Ends the command with status 2. */
  refuse(reason: string): never {
    return refuseTo(this.connect(), reason);
  }

  /** For `catch`: a framework would print a `UsageError` as a crash of its own. */
  readonly refuseMisuse = (error: unknown): never => {
    if (error instanceof UsageError) this.refuse(error.message);
    throw error;
  };

  connect(): Send {
    return connect(this.#folder);
  }

  #assign(framework: string, request: OwnRequest): Assignment {
    const assignment = { request, task: taskOf(request, this.#folder) };
    this.#assignments.set(framework, assignment);
    return assignment;
  }

  #identify(
    framework: string,
    { directory, outerFolder = this.#folder }: Omit<RunRequest, 'rerun'>,
  ): Starting {
    const where = path.relative(directory ?? this.directory, this.directory).replaceAll('\\', '/');
    const isFirstInFolder =
      turnFor(outerFolder, `first-${digestOfWords([framework, where])}`) === 1;
    const isFirstHere = isFirstInFolder && !where;
    if (directory === undefined) return { framework, isFirstHere };
    // Another machine has the checkout somewhere else.
    const name = digestOfWords([
      framework,
      where,
      ...this.args.map((x) => x.replaceAll(directory, '')),
    ]);
    return {
      framework,
      isFirstHere,
      invocation: `${name}-${turnFor(outerFolder, name)}`,
      standsInFor: (earlier) => isFirstInFolder && !hasStarted(outerFolder, earlier),
    };
  }
}

function preload(): string {
  return builtFile(PRELOAD_FILE);
}

// On the global object, because a config may load another copy of this package. The reporters of
// 0.2.0 stand back when they find this key.
const CONTEXT = Symbol.for('testwire.job');
const holder = globalThis as { [CONTEXT]?: CommandContext };

function findCommand(): CommandContext | undefined {
  const folder = commandFolderIn(process.env);
  if (!folder) return undefined;
  const read = (name: string): string | undefined =>
    readSmallFile(path.join(folder, name), Infinity);
  const text = read(GREETING_FILE);
  if (text === undefined && read(REQUEST_FILE) === undefined) {
    warnOnce(
      `${FOLDER_VARIABLE} names ${folder}, where no "testwire run" is listening, so this run writes its own report`,
    );
    return undefined;
  }
  const greeting = JSON.parse(text ?? '{}') as Greeting;
  if (greeting.protocol !== PROTOCOL) refuseTo(connect(folder), otherVersion(process.cwd()));
  Object.defineProperty(holder, CONTEXT, { value: new CommandContext(folder, greeting) });
  return holder[CONTEXT];
}

/** The run command above this process, if there is one. */
export function currentCommand(): CommandContext | undefined {
  const context = holder[CONTEXT] ?? findCommand();
  if (context && context.protocol !== PROTOCOL) context.refuse(otherVersion(process.cwd()));
  return context;
}

/** The same, but not for a run that a test starts. */
export function commandOfNewRun(): CommandContext | undefined {
  const context = currentCommand();
  return context?.isRunningTestsHere ? undefined : context;
}
