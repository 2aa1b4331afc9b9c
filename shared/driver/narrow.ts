/** Tells one run of a command from the others, and finds what a rerun asks of it. */
import { closeSync, openSync } from 'node:fs';
import path from 'node:path';
import type { RunAccount } from '../model/account.js';
import { digest } from '../model/text.js';
import type { Rerun } from '../run/ids/rerun.js';

export interface EarlierRun extends Pick<RunAccount, 'framework' | 'folder' | 'invocation'> {
  readonly files: Rerun['files'];
}

export interface RerunRequest extends Omit<Rerun, 'files'> {
  /** Any other run runs whole. Undefined for a report with no account, where every run selects. */
  readonly heard: readonly EarlierRun[] | undefined;
}

/** A run in this process. `invocation` is known only under `testwire run`. */
export interface Starting {
  readonly framework: string;
  readonly invocation?: string;
  /** Whether it may be the run of a report that has no `invocation`. Asked at most once. */
  readonly isFirstHere: () => boolean;
}

/** Short, so that it gives away nothing of a secret among the words. */
export function digestOfWords(words: readonly string[]): string {
  // A rerun may leave out the shard.
  return digest(words.join(' ').replace(/ --(test-)?shard[= ]\d+\/\d+/, '')).slice(-8);
}

/** How many times the processes that share this folder have asked for this name, now included. */
export function turnFor(folder: string, name: string): number {
  for (let turn = 1; ; turn++) {
    try {
      closeSync(openSync(path.join(folder, `${name}-${turn}.turn`), 'wx'));
      return turn;
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'EEXIST') throw error;
    }
  }
}

function matching(heard: readonly EarlierRun[], run: Starting): readonly EarlierRun[] {
  const alike = heard.filter(({ framework }) => framework === run.framework);
  if (!run.invocation) return alike;
  const same = alike.filter(({ invocation }) => invocation === run.invocation);
  const unnamed = alike.filter(({ invocation, folder }) => !invocation && !folder);
  return unnamed.length > 0 && run.isFirstHere() ? [...same, ...unnamed] : same;
}

export function narrowed({ heard, ...rerun }: RerunRequest, run: Starting): Rerun {
  if (!heard) return { ...rerun, files: [] };
  const left = matching(heard, run).map(({ files }) => files);
  const files = left.filter((files) => files !== 'all');
  // With nothing to leave out, a framework that starts for the first time keeps to its own shard.
  const isNew = heard.length > 0 && !heard.some(({ framework }) => framework === run.framework);
  return {
    ...rerun,
    without: isNew ? [] : rerun.without,
    files: left.length === 0 || files.length < left.length ? 'all' : files.flat(),
  };
}
