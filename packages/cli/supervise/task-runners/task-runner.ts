/**
 * A task runner stores each task that exits with 0 as a pass, whatever it ran, and later replays it.
 * So its cache is off for all but a whole run, and a whole run names what was replayed.
 */
import { createRequire } from 'node:module';
import path from 'node:path';

/** How a process is about to start. `prepare` changes it in place. */
export interface Launch {
  /** The runner's command line. Empty where it is started further down, if at all. */
  readonly args: string[];
  readonly env: NodeJS.ProcessEnv;
  /** The runner's script, in the runner's own process. */
  readonly script?: string;
}

export interface Pass {
  readonly isWhole: boolean;
  /** The command has the preload. */
  readonly attaches: boolean;
  readonly scratchDir: string;
}

export interface Findings {
  /** The tasks that came from the cache, as the runner names them. */
  readonly replayed: readonly string[];
  /** The files that the runner wrote because we asked for them. */
  readonly records: readonly string[];
}

export interface TaskRunner {
  readonly name: string;
  /** The names of its commands, which are also those of their packages. */
  readonly programs: readonly string[];
  /** One of these is at the root of each workspace. */
  readonly configs: readonly string[];
  /** Returns what to call when the runner has ended. */
  prepare(launch: Launch, pass: Pass): () => Findings;
  /** Matches a setting in a script that undoes what `prepare` did further up. */
  undoneBy(pass: Pass): RegExp | undefined;
  /** Whether the user's environment or scripts ask for the records too. */
  keepsRecords?(env: NodeJS.ProcessEnv, scripts: string): boolean;
}

export function foldersUpFrom(folder: string): string[] {
  const parent = path.dirname(folder);
  return parent === folder ? [folder] : [folder, ...foldersUpFrom(parent)];
}

/** Loads a module of the project's runner, or else of the one whose script is running. */
export function requireOfRunner(specifier: string, script?: string): unknown {
  for (const from of [path.resolve('package.json'), script ?? []].flat()) {
    try {
      return createRequire(from)(specifier);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'MODULE_NOT_FOUND') throw error;
    }
  }
  return undefined;
}

export function installedVersion(name: string, script?: string): string | undefined {
  try {
    return (requireOfRunner(`${name}/package.json`, script) as { version: string }).version;
  } catch {
    return undefined;
  }
}
