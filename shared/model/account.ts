/** What a report says beyond its tests: what there was to do, and how much of it was done. */
import type { Part, Place, Share } from './events.js';
import { digest } from './text.js';

/** A check of the whole suite, such as a coverage threshold. */
export interface Check {
  /** As it reads in a sentence, such as `the coverage threshold`. */
  readonly name: string;
  readonly result: 'passed' | 'failed' | 'unjudged';
  /** A program around the run judges it afterwards, as c8 does. */
  readonly byWrapper?: boolean;
}

/** How much of the suite, or of its shard or part, was asked for. */
export type Extent = 'whole' | 'selection' | 'rerun';

/** One framework in one folder. */
export interface RunAccount {
  readonly framework: string;
  /** The id of the run's own `__error__` entry. */
  readonly entry: string;
  readonly prefix?: string;
  readonly folder?: string;
  /** The name of its root folder, which tells apart the reports that packages write by themselves. */
  readonly rootName?: string;
  /** Under `testwire run`, a digest that tells this run from the others that the command starts. */
  readonly invocation?: string;
  /** A digest of each argument that may leave tests out. */
  readonly filters?: readonly string[];
  readonly extent: Extent;
  readonly shard?: Share;
  readonly part?: Part;
  /** For a part, a digest of all the files that were dealt out. */
  readonly dealt?: string;
  /** `failed` is for tests, suites and files, and `broken` for a failure of the run's own. */
  readonly ending: 'passed' | 'failed' | 'broken' | 'unfinished';
  /** What it was to run and has no results for: these files, or nobody knows what. */
  readonly unreached?: readonly Place[] | 'unknown';
  readonly checks?: readonly Check[];
}

/** What a run command has started: any command, or a framework. */
export interface CommandAccount {
  /** The id of the command's own `__error__` entry. */
  readonly entry: string;
  /** A digest of its words. */
  readonly invocation: string;
  readonly shard?: Share;
  readonly part?: Part;
  /** Its exit status, or the signal that ended it. Absent if it has not ended. */
  readonly status?: number | string;
  /** It is the framework itself, so its failure has kept nothing else from running. */
  readonly isBare?: boolean;
  /** The tasks that a task runner answered from its cache. */
  readonly replayed?: readonly string[];
}

/** What is known of a suite after some passes. */
export interface Standing {
  readonly runs: readonly RunAccount[];
  readonly commands: readonly CommandAccount[];
}

/** The passes that a rerun answers, and how things stood after them. */
export interface Followed extends Standing {
  readonly passes: readonly string[];
  /** When the first and the last of them began. */
  readonly since: number;
  readonly until: number;
}

/** One pass: a reporter's run, or all that a run command started at once. */
export interface Account {
  readonly id: string;
  /** Milliseconds since 1970. */
  readonly began: number;
  readonly buildId?: string;
  /** What git had checked out. A reporter records it only for a shard. */
  readonly commit?: string;
  readonly runs: readonly RunAccount[];
  readonly command?: CommandAccount;
  /** For a rerun, so that it is enough by itself for the next one. */
  readonly follows?: Followed;
  readonly notes?: readonly string[];
}

// Taken at load, before a test can replace it.
const { random } = Math;

export function newAccountId(began: number): string {
  return digest(`${began} ${process.pid} ${random()}`);
}

export const COVERAGE_CHECK = 'the coverage threshold';
