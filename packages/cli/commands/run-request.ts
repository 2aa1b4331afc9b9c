/** From the flags of a run command to what it asks of its runs. */
import path from 'node:path';
import { overlaid, requestedOptions, type RunRequest } from '../../../shared/driver/request.js';
import type { Share, TestResult } from '../../../shared/model/events.js';
import { isWorkerTag } from '../../../shared/model/tags.js';
import { unfinishedRun } from '../../../shared/model/unfinished.js';
import { UsageError } from '../../../shared/model/usage-error.js';
import type { Options } from '../../../shared/options/options.js';
import { resolveSettings } from '../../../shared/options/settings.js';
import { Naming } from '../../../shared/run/ids/naming.js';
import { splitRequest, type SplitRequest } from '../../../shared/run/split/split.js';
import type { RunFlags } from '../supervise/request.js';
import { readIdList } from '../../reports/read/id-list.js';
import { readTimings } from '../../reports/read/timings.js';
import { warn } from '../../../shared/process/files.js';
import { readKnownList, type KnownEntry } from '../../reports/read/known-list.js';
import { readUnsettled } from '../../reports/settle/read-unsettled.js';
import type { RerunPlan } from '../../reports/settle/unsettled.js';
import type { Divided } from '../../reports/settle/standing.js';
import { parseRetries, parseSplit, parseTimeout } from './run-values.js';

/** What the flags ask for, with their files read. */
export interface Work {
  /** Those of `--load-list`. */
  readonly ids?: readonly string[];
  readonly rerun?: RerunPlan;
  readonly split?: SplitRequest;
  readonly known?: readonly KnownEntry[];
  readonly retries?: number;
  /** Milliseconds. */
  readonly timeout?: number;
}

/** The framework's own `--shard`, if it is among the arguments. */
export function shardIn(args: readonly string[]): Share | undefined {
  const [, index, count] = /(?:^| )--shard[= ](\d+)\/(\d+)/.exec(args.join(' ')) ?? [];
  return index ? { index: Number(index), count: Number(count) } : undefined;
}

export function optionsOf(flags: RunFlags, target: string): Options {
  const { tag: tags, prefix, brackets, slug, separator, ascii, attachments } = flags;
  const normalize = flags.normalize && path.resolve(flags.normalize);
  const given = { tags, prefix, brackets, slug, separator, normalize, ascii, attachments };
  const entries = Object.entries(given).filter(([, value]) => value !== undefined);
  return { ...Object.fromEntries(entries), outputFile: target, brytonFile: false };
}

/** Undefined if the reports have nothing of this shard or part, which then has all of it to do. */
async function planRerun(files: readonly string[], share: Divided): Promise<RerunPlan | undefined> {
  const unsettled = await readUnsettled(files);
  if (!unsettled.keepTo(share)) {
    warn(`the reports have nothing of this ${share.part ? 'part' : 'shard'}, so all of it runs`);
    return undefined;
  }
  const plan = unsettled.plan({ withNeighbours: false, without: [] });
  if (!plan.request.heard) {
    warn(
      'the earlier report has no account of its run, so the rerun cannot know of files that were ' +
        'never reached, or of checks such as a coverage threshold',
    );
  }
  return plan;
}

/** Reads every input to its end, since the output may be one of them. */
export async function readWork(flags: RunFlags, args: readonly string[]): Promise<Work> {
  const { loadList, rerun, timings } = flags;
  const share = flags.split === undefined ? undefined : parseSplit(flags.split);
  const retries = parseRetries(flags.retries);
  const timeout = flags.timeout === undefined ? undefined : parseTimeout(flags.timeout);
  if (timings && !share) throw new UsageError('--timings is of use only with --split');
  // A shell's pattern leaves all files but the first among the arguments, where they match no test.
  if ((timings ?? rerun) && /^[^-].*\.subunit(\.gz)?$/.test(args[0] ?? '')) {
    throw new UsageError(
      `--timings and --rerun take one file each. Repeat the flag for ${String(args[0])}.`,
    );
  }
  const split = share && splitRequest(share, await readTimings(timings ?? []));
  return {
    split,
    retries,
    timeout,
    known: flags.known === undefined ? undefined : readKnownList(flags.known),
    ids: loadList === undefined ? undefined : readIdList(loadList),
    rerun: rerun && (await planRerun(rerun, { shard: shardIn(args), part: split })),
  };
}

/** The request of a command that `testwire run` has started, which serves both. */
export function below(outer: RunRequest, own: RunRequest, work: Work): RunRequest {
  const choosesTests = (work.ids ?? work.rerun) !== undefined;
  if (((outer.ids ?? outer.rerun) && choosesTests) || (outer.split && own.split)) {
    throw new UsageError('this command and the "testwire run" above it both choose tests');
  }
  return {
    ...outer,
    ids: own.ids ?? outer.ids,
    split: own.split ?? outer.split,
    innerOptions: overlaid(own.options, outer.innerOptions),
    // The ids that this command was given do not start with its folder.
    directory: choosesTests ? own.directory : outer.directory,
  };
}

/** The command's own entry, which fails until the runs have said more. */
export function ownEntry(
  name: string,
  request: RunRequest,
  shard: Share | undefined,
): { unfinished: TestResult; hasFixedLane: boolean } {
  const root = process.cwd();
  const options = { ...requestedOptions({}, root, request), normalize: undefined };
  const { settings } = resolveSettings(options, { framework: name, root });
  const hasFixedLane = settings.tags.some(isWorkerTag);
  const { split } = request;
  const unfinished = unfinishedRun({
    id: new Naming(name, settings, () => undefined).runErrorId,
    place: { prefix: settings.prefix || undefined },
    tags: request.workerTags && !hasFixedLane ? [...settings.tags, 'worker-0'] : settings.tags,
    start: Date.now(),
    shard,
    part: split && { index: split.index, count: split.count, plan: split.plan },
  });
  return { unfinished, hasFixedLane };
}
