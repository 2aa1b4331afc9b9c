/** `testwire <framework>` and `testwire run`: from flags to a report and an exit status. */
import path from 'node:path';
import { currentCommand } from '../../../shared/driver/context.js';
import { taskOf, type RunRequest } from '../../../shared/driver/request.js';
import { UsageError } from '../../../shared/model/usage-error.js';
import { endBySignal } from '../../../shared/process/exit.js';
import { realPath, warn } from '../../../shared/process/files.js';
import { ResultCollector } from '../supervise/collector.js';
import { WRAPPER, type Framework, type RunFlags } from '../supervise/request.js';
import { supervise, type ChildExit } from '../supervise/supervise.js';
import { RequestedTests, type TestRequest } from '../../reports/settle/requested-tests.js';
import { COULD_NOT, FAILED, PASSED } from './exit-status.js';
import { RunOutputs } from './run-outputs.js';
import {
  below,
  optionsOf,
  ownEntry,
  readTestsToRun,
  shardIn,
  type TestsToRun,
} from './run-request.js';

export interface Invocation {
  readonly name: Framework | typeof WRAPPER;
  readonly flags: RunFlags;
  /** The framework's arguments, or the command to run. */
  readonly args: readonly string[];
}

function refusalIn(error: unknown): string {
  if (error instanceof UsageError) return error.message;
  throw error;
}

function isAnInput(target: string, { loadList, rerun = [], timings = [] }: RunFlags): boolean {
  const inputs = [...rerun, ...timings, ...(loadList ? [loadList] : [])];
  return inputs.some((file) => realPath(path.resolve(file)) === realPath(target));
}

function asksForNothing(requested: TestRequest | undefined): boolean {
  return requested?.ids.length === 0 && !requested.everything;
}

export async function runTests(invocation: Invocation): Promise<void> {
  const { name, flags, args } = invocation;
  const shard = shardIn(args);
  // A listing that a script asks for is that script's own business.
  const parent = flags.list ? undefined : currentCommand();
  const outputs = new RunOutputs(flags, (shard ?? flags.split)?.index, parent);

  let tests: TestsToRun = {};
  let request: RunRequest = {
    listing: flags.list ?? false,
    ids: undefined,
    options: optionsOf(flags, outputs.target),
    workerTags: outputs.wantsLanes,
    directory: name === WRAPPER ? process.cwd() : undefined,
  };
  let refusal: string | undefined;
  try {
    tests = await readTestsToRun(flags, args);
    request = { ...request, ids: tests.requested?.ids, split: tests.split };
    if (parent) request = below(parent.assignmentOf(WRAPPER).request, request);
  } catch (error) {
    // The last report must not be left standing, unless it is needed for the next try.
    if (isAnInput(outputs.target, flags)) throw error;
    refusal = refusalIn(error);
  }

  const { requested } = tests;
  const own = ownEntry(name, request, shard);
  const wanted = requested && new RequestedTests(requested, name, own.unfinished.id);
  if (wanted) request = { ...request, ids: wanted.idsForRuns };
  outputs.open(name, own.unfinished, request.listing);
  const { mode } = taskOf(request, '');
  const collector = new ResultCollector(outputs.sink, { name, mode, wanted, ...own });
  collector.refusal = refusal;

  let exit: ChildExit | undefined;
  if (flags.rerun && asksForNothing(requested))
    warn('nothing to rerun: no test failed or was left out');
  try {
    if (refusal === undefined && !asksForNothing(requested)) {
      exit = await supervise(invocation, request, {
        deliver: (messages, run) => collector.receive(messages, run),
        overhear: (output) => outputs.overhear(output),
      });
    }
  } catch (error) {
    collector.refusal = refusalIn(error);
  }
  collector.finish(exit);
  // A part does not load the files of the others, and so cannot know their ids.
  outputs.end(collector.refusal, request.split ? undefined : collector.unknown, !requested);

  if (exit?.forwarded) endBySignal(exit.forwarded);
  const couldNot = collector.refusal !== undefined || (request.listing && collector.failed);
  if (couldNot || outputs.broken) process.exitCode = COULD_NOT;
  else
    process.exitCode = collector.failed && (flags.exitCode ?? !outputs.isJudged) ? FAILED : PASSED;
}
