/** `testwire <framework>` and `testwire run`: from flags to a report and an exit status. */
import path from 'node:path';
import { currentCommand } from '../../../shared/driver/context.js';
import type { RunRequest } from '../../../shared/driver/request.js';
import { endBySignal } from '../../../shared/process/exit.js';
import { realPath, warn } from '../../../shared/process/files.js';
import { RequestedTests } from '../../reports/settle/requested-tests.js';
import { WRAPPER, type RunFlags } from '../supervise/request.js';
import { checkCollect, ResultFiles } from './collect.js';
import { COULD_NOT, FAILED, PASSED } from './exit-status.js';
import { RunOutputs } from './run-outputs.js';
import { refusalIn, type Invocation } from './run-pass.js';
import { runAllPasses, type Ending } from './run-passes.js';
import { below, optionsOf, ownEntry, readWork, shardIn, type Work } from './run-request.js';
import { shareIn } from './run-values.js';

const HIDDEN_FAILURE =
  'the run failed, but the status is 0, since the subunit in this pipe carries the verdict. ' +
  'Add --exit-code, or --format text.';
const UNASKED_SUBUNIT =
  'stdout is no terminal, so it got subunit. Down a pipe the status would be 0: add --exit-code, ' +
  'or --format text.';

function isAnInput(
  target: string,
  { loadList, known, rerun = [], timings = [] }: RunFlags,
): boolean {
  const inputs = [...rerun, ...timings, loadList, known];
  return inputs.some((file) => file && realPath(path.resolve(file)) === realPath(target));
}

function statusOf({ failed, refusal }: Ending, flags: RunFlags, outputs: RunOutputs): number {
  if (refusal !== undefined || (flags.list && failed) || outputs.broken) return COULD_NOT;
  if (!failed) return PASSED;
  if (flags.exitCode) return FAILED;
  if (outputs.isUnaskedStream) warn(outputs.isJudged ? HIDDEN_FAILURE : UNASKED_SUBUNIT);
  return outputs.isJudged ? PASSED : FAILED;
}

export async function runTests(invocation: Invocation): Promise<void> {
  const { name, flags, args } = invocation;
  const shard = shardIn(args);
  // A listing that a script asks for is that script's own business.
  const parent = flags.list ? undefined : currentCommand();
  const outputs = new RunOutputs(flags, (shard ?? shareIn(flags.split))?.index, parent);

  let work: Work = {};
  let request: RunRequest = {
    listing: flags.list ?? false,
    ids: undefined,
    options: optionsOf(flags, outputs.target),
    workerTags: outputs.wantsLanes,
    directory: name === WRAPPER ? process.cwd() : undefined,
  };
  let refusal: string | undefined;
  try {
    outputs.check();
    const read = await readWork(flags, args);
    request = { ...request, ids: read.ids, split: read.split };
    if (parent) request = below(parent.request, request, read);
    checkCollect(flags, request);
    work = read;
  } catch (error) {
    // The last report must not be left standing, unless it is needed for the next try.
    outputs.spare((target) => isAnInput(target, flags));
    refusal = refusalIn(error);
  }

  const own = ownEntry(name, request, shard);
  const wrapperId = name === WRAPPER ? own.unfinished.id : undefined;
  const requested = work.ids && new RequestedTests(work.ids, wrapperId);
  if (requested) request = { ...request, ids: requested.idsForRuns };
  outputs.open(name, own.unfinished, request.listing);
  if (work.rerun?.isNeeded === false) warn('nothing to rerun: no test failed or was left out');

  const stop = work.timeout === undefined ? undefined : AbortSignal.timeout(work.timeout);
  const overhear = (output: Buffer): void => outputs.overhear(output);
  const files = flags.collect && new ResultFiles(flags.collect, outputs.written);
  const hooks = { stop, overhear, restart: outputs.restart };
  const setting = { invocation, request, ...own, requested, refusal, files, ...hooks };
  const ending = await runAllPasses(setting, work, outputs.sink);
  // A part does not load the files of the others, and so cannot know their ids.
  outputs.end(
    ending.refusal,
    request.split ? undefined : ending.unknown,
    !requested && !work.rerun,
  );

  if (ending.exit?.forwarded) endBySignal(ending.exit.forwarded);
  process.exitCode = statusOf(ending, { ...flags, list: request.listing }, outputs);
}
