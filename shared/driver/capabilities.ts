/** What to do when a framework lacks something that we need. */
import { UsageError } from '../model/usage-error.js';
import { warnOnce } from '../process/files.js';
import { commandOfNewRun, currentCommand } from './context.js';
import type { Task } from './request.js';

export interface Framework {
  /** As people write it, such as `Jest`. */
  readonly name: string;
  readonly version: string;
}

/** Ends the command with status 2 from wherever it is called. Without a command, it throws. */
export function refuse(reason: string): never {
  currentCommand()?.refuse(reason);
  throw new UsageError(`testwire: ${reason}`);
}

/** Whether a driver has added its reporter, so that the one in the project's config stands back. */
export function isDriven(framework: string): boolean {
  return commandOfNewRun()?.isDriven(framework) ?? false;
}

/** What a run command asks of the reporter in the project's config, where no driver has stepped in. */
export function taskFromCommand(framework: string): Task | undefined {
  return isDriven(framework) ? undefined : commandOfNewRun()?.assignmentOf(framework).task;
}

/** For a reporter under `testwire run` that cannot list or select exactly. `command` is as `jest`. */
export function refuseToSelect(command: string, why: string): never {
  return refuse(
    `"testwire run" cannot list or select tests here: ${why}. Use "testwire ${command}".`,
  );
}

/**
 * Says whether a private API is there. If it is not, a listing or a selection is refused, and any
 * other run goes on after one warning. `loss` completes "so …".
 */
export function hasPrivateApi(
  found: unknown,
  { name, version }: Framework,
  what: string,
  loss: string,
): boolean {
  if (found) return true;
  const mode = currentCommand()?.assignmentOf(name.toLowerCase()).task.mode ?? 'run';
  if (mode !== 'run') refuse(`${name} ${version} lacks ${what}, which listing and selecting need.`);
  warnOnce(`${name} ${version} lacks ${what}, so ${loss}.`);
  return false;
}

export function isAtLeast(version: string, oldest: string): boolean {
  // Not `localeCompare`, whose first call takes ten milliseconds.
  const found = version.split('.').map((part) => parseInt(part));
  const differences = oldest.split('.').map((part, at) => (found[at] ?? 0) - Number(part));
  return (differences.find((difference) => difference !== 0) ?? 0) >= 0;
}

/** The message for a version that is known not to work. `what` is as "testwire/jest" or "--load-list". */
export function tooOld({ name, version }: Framework, oldest: string, what: string): string {
  return `${what} needs ${name} ${oldest} or later, and this project has ${version}.`;
}
