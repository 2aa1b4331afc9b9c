/** The runner as a function: it gives the nested result of a directory tree. */
import type { BrytonNode } from '../../shared/bryton/node.js';
import type { SettledVerdict } from '../../shared/bryton/verdict.js';
import { execute } from './execute.js';
import { checkLimits, schedule, type Task } from './schedule.js';
import type { BrytonResult, RunnerOptions } from './types.js';
import { findScripts, noScripts, type Entry } from './walk.js';

interface Directory extends BrytonResult {
  nested: BrytonResult[];
}

function directory(path: string): Directory {
  return { success: true, file: { path, dir: true }, nested: [] };
}

function failure(path: string, error: BrytonNode): BrytonResult {
  return { success: false, file: { path }, errors: [error] };
}

function fileResult(path: string, { success, file, ...keys }: SettledVerdict): BrytonResult {
  const displaced = file === undefined ? undefined : { script_keys: { file } };
  return { success, file: { path }, ...displaced, ...keys } as BrytonResult;
}

/** Entries arrive in the order of the walk, so a directory that exists is its parent's last. */
function insert(root: Directory, entry: Entry, result: BrytonResult): void {
  let parent = root;
  let path = '.';
  for (const name of entry.path.split('/').slice(0, -1)) {
    parent.success &&= result.success;
    path += `/${name}`;
    if (parent.nested.at(-1)?.file?.path !== path) parent.nested.push(directory(path));
    parent = parent.nested.at(-1) as Directory;
  }
  parent.success &&= result.success;
  parent.nested.push(result);
}

export async function runTree(dir: string, options: RunnerOptions): Promise<BrytonResult> {
  checkLimits(options);
  const entries = findScripts(dir);
  const root = directory('.');
  if (entries.length === 0) {
    return { success: false, file: root.file, errors: [noScripts(dir)], nested: [] };
  }

  const taskFor =
    (entry: Entry): Task =>
    async (supervision) => {
      const path = `./${entry.path}`;
      const result = entry.error
        ? failure(path, entry.error)
        : fileResult(path, (await execute(entry, supervision)).verdict);
      return () => {
        insert(root, entry, result);
        return options.onFile?.(path, result);
      };
    };
  await schedule(entries.map(taskFor), options);
  return root;
}
