/** What the command asks of a run in another process, and how such a run is opened. */
import type { Sink } from '../model/events.js';
import { UsageError } from '../model/usage-error.js';
import type { Options } from '../options/options.js';
import { folderBelow } from '../process/paths.js';
import type { RunSetup } from '../run/api.js';
import { openRun } from '../run/open-run.js';
import type { GuardedRun } from '../run/run.js';
import type { SplitRequest } from '../run/split/split.js';
import type { Send } from './messages.js';
import type { RerunRequest } from './narrow.js';
import type { Rerun } from '../run/ids/rerun.js';

export interface RunRequest {
  readonly listing: boolean;
  readonly ids: readonly string[] | undefined;
  readonly rerun?: RerunRequest;
  readonly split?: SplitRequest;
  /** These win over the project's config, but for `tags`, which add to it. */
  readonly options: Options;
  /** Those of a command between `testwire run` and the framework, which count as configured. */
  readonly innerOptions?: Options;
  /** Unless the project's config says otherwise. */
  readonly workerTags: boolean;
  /** The working directory of `testwire run`. A root below it becomes the first token of ids. */
  readonly directory?: string;
  /** The folder of the `testwire run` above, where the runs of all its commands are counted. */
  readonly outerFolder?: string;
}

/** A request as it applies to one run. */
export interface OwnRequest extends Omit<RunRequest, 'rerun'> {
  readonly rerun?: Rerun;
  readonly invocation?: string;
}

/** What an adapter has to know of a request. */
export interface Task {
  /** `list` declares every test and runs none. `select` runs those that say they are `selected`. */
  readonly mode: 'run' | 'list' | 'select';
  /** The selection is a part of `--split` alone: `wantsFile` says all, and no file needs pruning. */
  readonly wholeFiles: boolean;
  /** The earlier report has chosen the tests, so a shard must not divide them again. */
  readonly isRerun: boolean;
  /** The tests that are asked for run even if an `only` or `fit` is on others. */
  readonly ignoresFocus: boolean;
  /** Only known failures are left out, so thresholds stay in force. */
  readonly keepsChecks: boolean;
  /** Private to this command, and removed after it. Under `testwire run`, several runs share it. */
  readonly scratchDir: string;
}

/** Whether each run does just what it does without the command. */
export function isWholeRun({ listing, ids, rerun, split }: RunRequest | OwnRequest): boolean {
  return !listing && !ids && !rerun && !split;
}

export function taskOf({ listing, ids, rerun, split }: OwnRequest, scratchDir: string): Task {
  const isAll = !rerun || rerun.files === 'all';
  const prunes = ids !== undefined || !isAll || Boolean(rerun?.without.length);
  const mode = listing ? 'list' : prunes || split ? 'select' : 'run';
  return {
    mode,
    wholeFiles: mode === 'select' && !prunes,
    isRerun: mode === 'select' && prunes && rerun !== undefined,
    ignoresFocus: mode === 'select' && prunes && (ids !== undefined || !rerun?.keepsFocus),
    keepsChecks: !listing && isAll && !ids && !split,
    scratchDir,
  };
}

// Frameworks replace `process.exit` while tests run.
const exit = process.exit.bind(process);

/** Ends the process, since a framework would catch an error and report it as its own. */
export function refuseTo(send: Send, reason: string): never {
  send([{ type: 'refused', reason: reason.replace(/^testwire: /, '') }]);
  return exit(2);
}

/** `later` wins, but for the tags, which add up. */
export function overlaid(earlier: Options = {}, later: Options = {}): Options {
  return { ...earlier, ...later, tags: [...(earlier.tags ?? []), ...(later.tags ?? [])] };
}

/** The options of a run in `root` whose config has `own`. */
export function requestedOptions(
  own: Options,
  root: string,
  request: Omit<RunRequest, 'rerun'>,
): Options {
  const { options: flags, innerOptions, workerTags, directory } = request;
  const configured = overlaid(own, innerOptions);
  const options = { workerTags, ...overlaid(configured, flags) };
  const folder = directory && folderBelow(directory, root);
  const prefixes = flags.prefix ? [flags.prefix, folder] : [folder, configured.prefix];
  return { ...options, prefix: prefixes.filter(Boolean).join(options.separator || '.') };
}

export function sinkFor(send: Send): Sink {
  return {
    write: (events) => send(events.map((event) => ({ type: 'event', event }))),
    checkpoint: (ending) => send([{ type: 'checkpoint', ending }]),
    end: () => send([{ type: 'end' }]),
  };
}

let opened = 0;

/** Opens a run that reports to the command, in place of its own files. */
export function openRequestedRun(
  setup: RunSetup,
  request: OwnRequest,
  send: Send,
  onEnded?: () => void,
): GuardedRun {
  const { framework } = setup;
  try {
    return openRun(setup, {
      ...request,
      options: (configured) => requestedOptions(configured, setup.root, request),
      env: { ...process.env, TESTWIRE_OUTPUT_FILE: '', TESTWIRE_BRYTON_FILE: '' },
      onUnknownIds: (unknown) => send([{ type: 'unknown', ...unknown }]),
      onEnded,
      outputs: () => [
        {
          target: `the testwire command${++opened > 1 ? ` (run ${opened})` : ''}`,
          open(unfinished) {
            send([
              { type: 'opened', framework, pid: process.pid, unfinished, watching: setup.watching },
            ]);
            return sinkFor(send);
          },
        },
      ],
    });
  } catch (error) {
    if (!(error instanceof UsageError)) throw error;
    return refuseTo(send, error.message);
  }
}
