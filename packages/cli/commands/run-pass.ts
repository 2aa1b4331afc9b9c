/** One pass of a run command: it starts the child, and makes a report of what comes back. */
import { isatty } from 'node:tty';
import type { RunRequest } from '../../../shared/driver/request.js';
import type { Account } from '../../../shared/model/account.js';
import type { RunEvent, Sink, TestResult } from '../../../shared/model/events.js';
import { UsageError } from '../../../shared/model/usage-error.js';
import type { UnknownIds } from '../../../shared/run/ids/selection.js';
import { AwaitedResults } from '../../reports/settle/awaited-results.js';
import { LiveResults } from '../../reports/settle/live-results.js';
import type { RequestedTests } from '../../reports/settle/requested-tests.js';
import type { RerunPlan } from '../../reports/settle/unsettled.js';
import { ResultCollector, type Collection } from '../supervise/collector.js';
import type { IdsByRun } from '../supervise/keep-apart.js';
import { closeAccount, openAccount } from '../supervise/pass-account.js';
import type { Framework, RunFlags, WRAPPER } from '../supervise/request.js';
import { supervise, type ChildExit } from '../supervise/supervise.js';
import type { ResultFiles } from './collect.js';
import { LongRunners } from './long-runners.js';

const STDERR = 2;

export interface Invocation {
  readonly name: Framework | typeof WRAPPER;
  readonly flags: RunFlags;
  /** The framework's arguments, or the command to run. */
  readonly args: readonly string[];
}

/** What all passes of a command share. */
export interface PassSetting {
  readonly invocation: Invocation;
  readonly request: RunRequest;
  /** The command's own entry, which fails until the runs have said more. */
  readonly unfinished: TestResult;
  readonly hasFixedLane: boolean;
  /** For `--load-list`. */
  readonly requested: RequestedTests | undefined;
  /** Why nothing is to be started. */
  readonly refusal: string | undefined;
  /** For `--collect`. */
  readonly files: ResultFiles | undefined;
  readonly stop: AbortSignal | undefined;
  readonly overhear: (output: Buffer) => void;
  /** Empties the outputs for the next round of watch mode, if they allow for that. */
  readonly restart: (() => void) | undefined;
  /** Only if there may be several passes. */
  readonly idsByRun?: IdsByRun;
}

export interface PassEnding {
  /** Undefined if nothing was started. */
  readonly exit: ChildExit | undefined;
  readonly failed: boolean;
  readonly refusal: string | undefined;
  readonly unknown: UnknownIds | undefined;
  readonly account: Account;
}

export function refusalIn(error: unknown): string {
  if (error instanceof UsageError) return error.message;
  throw error;
}

function modeOf({ listing, ids, rerun, split }: RunRequest): Collection['mode'] {
  if (listing) return 'list';
  return (ids ?? split) || (rerun && rerun.heard?.length !== 0) ? 'select' : 'run';
}

export async function runPass(
  setting: PassSetting,
  plan: RerunPlan | undefined,
  sink: Pick<Sink, 'write'>,
): Promise<PassEnding> {
  const { invocation, unfinished, hasFixedLane, requested, refusal, stop, overhear } = setting;
  const { name, flags, args } = invocation;
  const request = plan ? { ...setting.request, rerun: plan.request } : setting.request;
  const longRunners = isatty(STDERR) ? undefined : new LongRunners();
  const { files, idsByRun } = setting;
  const live = new LiveResults();
  const write = (events: readonly RunEvent[]): void => {
    longRunners?.write(events);
    if (files) for (const { type, test } of events) if (type === 'finished') live.add(test);
    sink.write(events);
  };
  const wanted = plan ? new AwaitedResults(plan, name) : requested;
  const opened = openAccount(invocation, unfinished, plan?.follows);
  const begin = (): ResultCollector => {
    if (!request.listing) write([{ type: 'account', account: opened }]);
    return new ResultCollector(
      { write },
      {
        name,
        mode: modeOf(request),
        wanted,
        unfinished,
        hasFixedLane,
        idsByRun,
        timeLimit: flags.timeout,
      },
    );
  };
  let collector = begin();
  collector.refusal = refusal;
  const restart = (): void => {
    setting.restart?.();
    collector = begin();
  };

  let exit: ChildExit | undefined;
  const hasWork = plan ? plan.isNeeded : requested?.idsForRuns?.length !== 0;
  try {
    if (refusal === undefined && hasWork) {
      files?.beforePass();
      exit = await supervise(invocation, request, {
        deliver: (messages, run) => collector.receive(messages, run),
        overhear,
        annotates: flags.github,
        collects: files !== undefined,
        stop,
        restart: setting.restart && restart,
      });
    }
  } catch (error) {
    collector.refusal = refusalIn(error);
  }
  longRunners?.end();
  for (const entry of exit ? collector.endRuns(exit) : []) live.add(entry);
  collector.finish(exit, exit && (await files?.afterPass(live)));

  const account = closeAccount(opened, args, collector.heard, exit);
  if (!request.listing) write([{ type: 'account', account }]);
  return {
    exit,
    account,
    failed: collector.failed,
    refusal: collector.refusal,
    unknown: collector.unknown,
  };
}
