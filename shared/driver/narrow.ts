/** Tells one run of a command from the others, and finds what a rerun asks of it. */
import { closeSync, existsSync, openSync } from 'node:fs';
import path from 'node:path';
import type { RunAccount } from '../model/account.js';
import { digest } from '../model/text.js';
import type { Rerun } from '../run/ids/rerun.js';

export interface EarlierRun extends Pick<RunAccount, 'framework' | 'folder' | 'invocation'> {
  readonly files: Rerun['files'];
}

/** The known failures that must not stop a run again. */
export interface LeftOut {
  /** Those that every run leaves out. */
  readonly without: readonly string[];
  /** For each earlier run, those that it alone leaves out. */
  readonly withoutIn?: readonly { readonly invocation: string; readonly ids: readonly string[] }[];
}

export interface RerunRequest extends Omit<Rerun, 'files'>, LeftOut {
  /** Any other run runs whole. Undefined for a report with no account, where every run selects. */
  readonly heard: readonly EarlierRun[] | undefined;
}

/** A run in this process. `invocation` is known only under `testwire run`. */
export interface Starting {
  readonly framework: string;
  readonly invocation?: string;
  /** Whether it may be the run of a report that has no `invocation`. */
  readonly isFirstHere: boolean;
  /** Whether it may be this earlier run with other arguments, such as a temporary config. */
  readonly standsInFor?: (invocation: string) => boolean;
}

/** Short, so that it gives away nothing of a secret among the words. */
export function digestOfWords(words: readonly string[]): string {
  // A rerun may leave out the shard.
  return digest(words.join(' ').replace(/ --(test-)?shard[= ]\d+\/\d+/, '')).slice(-8);
}

function turnFile(folder: string, invocation: string): string {
  return path.join(folder, `${invocation}.turn`);
}

export function hasStarted(folder: string, invocation: string): boolean {
  return existsSync(turnFile(folder, invocation));
}

/** How many times the processes that share this folder have asked for this name, now included. */
export function turnFor(folder: string, name: string): number {
  for (let turn = 1; ; turn++) {
    try {
      closeSync(openSync(turnFile(folder, `${name}-${turn}`), 'wx'));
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
  return run.isFirstHere ? [...same, ...unnamed] : same;
}

function leftOutBy(run: Starting, { heard = [], without, withoutIn = [] }: RerunRequest): string[] {
  // With nothing to leave out, a framework that starts for the first time keeps to its own shard.
  if (heard.length > 0 && !heard.some(({ framework }) => framework === run.framework)) return [];
  const same = withoutIn.filter(({ invocation }) => invocation === run.invocation);
  const own = same.length > 0 ? same : withoutIn.filter((x) => run.standsInFor?.(x.invocation));
  return [...without, ...own.flatMap(({ ids }) => ids)];
}

export function narrowed(request: RerunRequest, run: Starting): Rerun {
  const { heard, ids, places, withNeighbours, keepsFocus } = request;
  const rerun = { ids, places, withNeighbours, keepsFocus, without: leftOutBy(run, request) };
  if (!heard) return { ...rerun, files: [] };
  const left = matching(heard, run).map(({ files }) => files);
  const files = left.filter((files) => files !== 'all');
  const isWhole = left.length === 0 || files.length < left.length;
  return { ...rerun, files: isWhole ? 'all' : files.flat() };
}
