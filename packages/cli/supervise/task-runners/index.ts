/**
 * Prepares each task runner twice. Its own process has the last word on its flags and variables, but
 * the preload may not get there, so the environment of the whole command is prepared too.
 */
import { appendFileSync, existsSync, rmdirSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { isMainThread } from 'node:worker_threads';
import { UsageError } from '../../../../shared/model/usage-error.js';
import { readSmallFile, warn } from '../../../../shared/process/files.js';
import { nx } from './nx.js';
import {
  foldersUpFrom,
  installedVersion,
  type Findings,
  type Launch,
  type Pass,
  type TaskRunner,
} from './task-runner.js';
import { turborepo } from './turborepo.js';
import { noteChanges } from './variables.js';

const RUNNERS = [turborepo, nx];
const PASS_FILE = 'pass.json';

export interface PreparedCommand {
  readonly command: readonly string[];
  readonly env: NodeJS.ProcessEnv;
  /** Call when the command has ended. Returns the tasks that were replayed. */
  conclude(): string[];
}

/** Where the runner's own processes leave their findings, one on each line. */
const findingsFile = ({ name }: TaskRunner, { scratchDir }: Pass): string =>
  path.join(scratchDir, `${name}.findings`);

const runnerOf = (program: string): TaskRunner | undefined =>
  RUNNERS.find(({ programs }) => programs.includes(path.parse(program).name));

function prepare(runner: TaskRunner, launch: Launch, pass: Pass): () => Findings {
  const find = runner.prepare(launch, pass);
  return () => {
    try {
      return find();
    } catch (error) {
      warn(`cannot tell which tasks ${runner.name} took from its cache: ${String(error)}`);
      return { replayed: [], records: [] };
    }
  };
}

/** For the preload, in the process of `program`, before its script runs. */
export function prepareThisProcess(program: string, script: string, scratchDir: string): void {
  const runner = runnerOf(program);
  const text = readSmallFile(path.join(scratchDir, PASS_FILE), Infinity);
  if (!runner || !text || !isMainThread) return;
  const pass = JSON.parse(text) as Pass;
  const find = prepare(runner, { args: process.argv, env: process.env, script }, pass);
  process.once('exit', () => {
    if (!existsSync(pass.scratchDir)) return;
    appendFileSync(findingsFile(runner, pass), `${JSON.stringify(find())}\n`);
  });
}

function scriptsIn(folders: readonly string[]): string[] {
  return folders.flatMap((folder) => {
    try {
      const text = readSmallFile(path.join(folder, 'package.json'), Infinity) ?? '{}';
      return Object.values((JSON.parse(text) as { scripts?: object }).scripts ?? {}).map(String);
    } catch {
      // The package manager will say what is wrong with it.
      return [];
    }
  });
}

function refuseIfUndone(runner: TaskRunner, pass: Pass, scripts: string): void {
  const [setting] = runner.undoneBy(pass)?.exec(scripts) ?? [];
  if (!setting) return;
  const harm = pass.isWhole
    ? 'leave out cached tasks without a word'
    : 'store a part of the tests as a passed task';
  throw new UsageError(
    `with "${setting}" in a script, ${runner.name} could ${harm}. Take it out, or install ` +
      `${runner.programs[0] ?? ''} in the project and run without --no-attach.`,
  );
}

/** Also removes the two folders above each, if they held nothing else. */
function remove(records: readonly string[]): void {
  for (const file of records) {
    rmSync(file, { force: true });
    try {
      for (const folder of foldersUpFrom(file).slice(1, 3)) rmdirSync(folder);
    } catch {
      // It holds more.
    }
  }
}

/** Changes `command` and `env`. Returns what to call when the command has ended. */
function prepareFromAbove(
  runner: TaskRunner,
  command: string[],
  env: NodeJS.ProcessEnv,
  pass: Pass,
): () => readonly string[] {
  const isCommand = runnerOf(command[0] ?? '') === runner;
  const roots = foldersUpFrom(process.cwd()).filter((folder) =>
    runner.configs.some((name) => existsSync(path.join(folder, name))),
  );
  const lines = [command.join(' '), ...(isCommand ? [] : scriptsIn(roots))].join('\n');
  const keepsRecords = runner.keepsRecords?.(env, lines);

  let find: (() => Findings) | undefined;
  if (isCommand || roots.length > 0) {
    const meetsPreload = pass.attaches && runner.programs.some((name) => installedVersion(name));
    if (!isCommand && !meetsPreload) refuseIfUndone(runner, pass, lines);
    find = prepare(runner, { args: isCommand ? command : [], env }, pass);
  }

  return () => {
    const left = readSmallFile(findingsFile(runner, pass), Infinity)?.trim().split('\n');
    const all = left?.map((line) => JSON.parse(line) as Findings) ?? (find ? [find()] : []);
    if (!keepsRecords) remove(all.flatMap(({ records }) => records));
    return all.flatMap(({ replayed }) => replayed);
  };
}

/** Throws a `UsageError` where a script would undo it. */
export function prepareCommand(
  words: readonly string[],
  given: NodeJS.ProcessEnv,
  pass: Pass,
): PreparedCommand {
  const [command, env] = [[...words], { ...given }];
  const conclusions = RUNNERS.map((runner) => prepareFromAbove(runner, command, env, pass));
  writeFileSync(path.join(pass.scratchDir, PASS_FILE), JSON.stringify(pass));
  noteChanges(pass.scratchDir, given, env);
  return {
    command,
    env,
    conclude: () => [...new Set(conclusions.flatMap((conclude) => conclude()))].sort(),
  };
}

/** Why a listing or a selection does not stand, if the cache stayed on in spite of all. */
export function refusalFor(replayed: readonly string[], { isWhole }: Pass): string | undefined {
  if (isWhole || replayed.length === 0) return undefined;
  return (
    `the tests of ${replayed.join(', ')} could not be listed or selected, since a cache answered ` +
    'for them. Take out the flag or variable that turns the cache on.'
  );
}
