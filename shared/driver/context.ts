/** What the `testwire` command asks of a framework's driver, which runs in a child process. */
import type { RunSetup } from '../run/api.js';
import type { SelectingRun } from '../run/driver-api.js';
import type { Task } from './request.js';

export interface DriverContext extends Task {
  /** The arguments that are the framework's. */
  readonly args: readonly string[];
  /** Call once, with the options of the testwire reporter in the project's config, if it has one. */
  startRun(setup: RunSetup): SelectingRun;
  /** Starts the driver again under Node with these flags, unless it has them already. */
  requireNodeFlags(flags: readonly string[]): void;
  /** Ends the command with status 2. */
  refuse(reason: string): never;
}

/** The default export of `packages/<framework>/driver.ts`. A `UsageError` gives exit status 2. */
export type Driver = (context: DriverContext) => Promise<void> | void;

// On the global object, because the project's config may load another copy of this package.
const CONTEXT = Symbol.for('testwire.job');
const holder = globalThis as { [CONTEXT]?: DriverContext };

export function currentDriver(): DriverContext | undefined {
  return holder[CONTEXT];
}

export function setCurrentDriver(context: DriverContext): void {
  Object.defineProperty(holder, CONTEXT, { value: context });
}
