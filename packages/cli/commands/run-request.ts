/** From the flags of a run command to what it asks of its runs. */
import path from 'node:path';
import { overlaid, requestedOptions, type RunRequest } from '../../../shared/driver/request.js';
import type { Part, Share, TestResult } from '../../../shared/model/events.js';
import { isWorkerTag } from '../../../shared/model/tags.js';
import { toAscii } from '../../../shared/model/text.js';
import { unfinishedRun } from '../../../shared/model/unfinished.js';
import { UsageError } from '../../../shared/model/usage-error.js';
import type { Options } from '../../../shared/options/options.js';
import { resolveSettings } from '../../../shared/options/settings.js';
import { Naming } from '../../../shared/run/ids/naming.js';
import { splitRequest, type SplitRequest } from '../../../shared/run/split/split.js';
import type { RunFlags } from '../supervise/request.js';
import type { TestRequest } from '../../reports/settle/requested-tests.js';
import { readIdList } from '../../reports/read/id-list.js';
import { hidesTests, readUnsettled } from '../../reports/settle/unsettled.js';
import { readTimings } from '../../reports/read/timings.js';

/** Which tests the flags choose. */
export interface TestsToRun {
  readonly requested?: TestRequest;
  readonly split?: SplitRequest;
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

/** A part can tell a test that is gone from another part's only if the plan is still the same. */
function ofThisPart(results: readonly TestResult[], split: Part): TestResult[] {
  const isOtherPlan = ({ part }: TestResult): boolean =>
    part?.plan !== split.plan || part.count !== split.count;
  if (results.some((result) => result.entry !== 'damage' && isOtherPlan(result))) {
    throw new UsageError(
      '--rerun with --split needs reports of the same split, made with the same timings. ' +
        'Leave out --split: a rerun needs no plan.',
    );
  }
  return results.filter(({ part }) => !part || part.index === split.index);
}

async function rerunOf(files: readonly string[], split: Part | undefined): Promise<TestRequest> {
  const all = await readUnsettled(files);
  const unsettled = split ? ofThisPart(all, split) : all;
  const named = unsettled.filter((result) => result.entry !== 'damage');
  return {
    ids: [...new Set(named.map(({ id }) => id))],
    earlier: new Map(named.map((result) => [toAscii(result.id), result])),
    everything: unsettled.some(hidesTests),
  };
}

/** Reads every input to its end, since the output may be one of them. */
export async function readTestsToRun(
  flags: RunFlags,
  args: readonly string[],
): Promise<TestsToRun> {
  const { loadList, rerun, timings } = flags;
  if (timings && !flags.split) throw new UsageError('--timings is of use only with --split');
  // A shell's pattern leaves all files but the first among the arguments, where they match no test.
  if ((timings ?? rerun) && /^[^-].*\.subunit(\.gz)?$/.test(args[0] ?? '')) {
    throw new UsageError(
      `--timings and --rerun take one file each. Repeat the flag for ${String(args[0])}.`,
    );
  }
  const split = flags.split && splitRequest(flags.split, await readTimings(timings ?? []));
  if (rerun) return { split, requested: await rerunOf(rerun, split) };
  return { split, requested: loadList === undefined ? undefined : { ids: readIdList(loadList) } };
}

/** The request of a command that `testwire run` has started, which serves both. */
export function below(outer: RunRequest, own: RunRequest): RunRequest {
  if ((outer.ids && own.ids) ?? (outer.split && own.split)) {
    throw new UsageError('this command and the "testwire run" above it both choose tests');
  }
  return {
    ...outer,
    ids: own.ids ?? outer.ids,
    split: own.split ?? outer.split,
    innerOptions: overlaid(own.options, outer.innerOptions),
    // The ids that this command was given do not start with its folder.
    directory: own.ids ? own.directory : outer.directory,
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
