/** Which commit is checked out. Reading git's own files spares us a process, and works without git. */
import path from 'node:path';
import { readSmallFile } from './files.js';
import { nearestRepository } from './repository.js';

const COMMIT = /^[\da-f]{40,64}$/;
const MAX_BYTES = 1 << 24;

function textOf(...pieces: string[]): string | undefined {
  return readSmallFile(path.resolve(...pieces), MAX_BYTES)?.trim();
}

/** In a worktree or a submodule, `.git` is a file that names the real folder. */
function gitFolderAround(folder: string): string | undefined {
  const repository = nearestRepository(folder);
  if (!repository) return undefined;
  const named = /^gitdir: (.+)/.exec(textOf(repository, '.git') ?? '')?.[1];
  return path.resolve(repository, named ?? '.git');
}

export function checkedOutCommit(folder: string): string | undefined {
  const git = gitFolderAround(folder);
  const head = git && textOf(git, 'HEAD');
  if (!head) return undefined;
  const ref = /^ref: (.+)/.exec(head)?.[1];
  const shared = path.resolve(git, textOf(git, 'commondir') ?? '.');
  const packed = (name: string): string | undefined =>
    textOf(shared, 'packed-refs')
      ?.split('\n')
      .find((line) => line.endsWith(` ${name}`))
      ?.split(' ')[0];
  const commit = ref ? (textOf(shared, ref) ?? packed(ref)) : head;
  return commit && COMMIT.test(commit) ? commit : undefined;
}
