/** Decides after each pass of a command whether another follows, and makes one report of them all. */
import type { LeftOut } from '../../../shared/driver/narrow.js';
import { isFailure, type RunEvent, type TestResult } from '../../../shared/model/events.js';
import { withoutRunNumber } from '../../../shared/model/unfinished.js';
import { count } from '../describe.js';
import { Judge, type Judging } from './judge.js';
import { latestResults } from './latest.js';
import { Unsettled, type RerunPlan } from './unsettled.js';
import { withoutNeedlessEmpties } from './empty-runs.js';

export interface Pass {
  readonly events: readonly RunEvent[];
  /** Why it could not do what was asked. */
  readonly refusal?: string;
  /** A signal or the time limit has ended it. */
  readonly isStopped?: boolean;
}

/** `purpose` completes "running …". The first pass has none, and a plan only under `--rerun`. */
export type RunPass = (plan: RerunPlan | undefined, purpose?: string) => Promise<Pass>;

export interface PassRules extends Omit<Judging, 'latest'> {
  readonly retries: number;
  /** Where the command may start several runs: the ids that each has had, by its invocation. */
  readonly idsByRun?: ReadonlyMap<string, ReadonlySet<string>>;
}

interface Outlook {
  readonly events: RunEvent[];
  readonly unsettled: Unsettled;
  readonly known: string[];
  readonly hasGap: boolean;
}

/** Each pass collects its files anew, so only the last says what is damaged. */
function contribution({ events }: Pass, index: number, all: readonly Pass[]): readonly RunEvent[] {
  if (index === all.length - 1) return events;
  return events.filter(({ type, test }) => type !== 'finished' || test.entry !== 'damage');
}

async function outlookAfter(passes: readonly Pass[], rules: PassRules): Promise<Outlook> {
  const judge = new Judge({ ...rules, latest: true });
  const batches: (readonly RunEvent[])[] = [];
  const inputs = passes.map(contribution).map((events) => ({ read: () => [events] }));
  for await (const events of latestResults(inputs)) batches.push(judge.take(events));
  const isDivided = judge.accounts.some(({ runs }) => runs.some((run) => run.shard ?? run.part));
  const events = withoutNeedlessEmpties([...batches.flat(), ...judge.end(!isDivided)]);
  const unsettled = new Unsettled();
  unsettled.take(events);
  const hasGap = events.some(({ type, test }) => type === 'finished' && test.entry === 'gap');
  return { events, unsettled, known: [...(judge.known?.failed ?? [])], hasGap };
}

/** A wrapper's threshold fails any pass that runs only some tests, and that says nothing. */
function mayFailForBeingPartial({ events }: Pass, failures: readonly TestResult[]): boolean {
  const account = events.findLast((event) => event.type === 'account')?.account;
  if (!account?.runs.some(({ extent }) => extent === 'rerun') || account.command?.isBare)
    return false;
  return failures.length > 0 && failures.every(({ id }) => id === account.command?.entry);
}

/** Another run may have a test with the same id, and that one is not known to fail. */
function leavingOut(known: readonly string[], { idsByRun }: PassRules): LeftOut {
  if (!idsByRun) return { without: known };
  const withoutIn = [...idsByRun].map(([invocation, own]) => ({
    invocation,
    ids: known.filter((id) => own.has(id)).map(withoutRunNumber),
  }));
  return { without: [], withoutIn };
}

function selects({ request: { heard, without, withoutIn = [] } }: RerunPlan): boolean {
  return heard?.length !== 0 || without.length > 0 || withoutIn.some(({ ids }) => ids.length > 0);
}

function asWhole(plan: RerunPlan): RerunPlan {
  return { ...plan, request: { ...plan.request, heard: [], without: [], withoutIn: [] } };
}

export async function runPasses(
  first: RerunPlan | undefined,
  rules: PassRules,
  runPass: RunPass,
): Promise<{ events: RunEvent[]; failed: boolean; refusal?: string }> {
  const passes: Pass[] = [];
  let next: [plan: RerunPlan | undefined, purpose?: string] = [first];
  // What the first pass selected, a focus in the code must not hide from a later one.
  const keepsFocus = first === undefined;
  for (let retried = 0, leftOut = 0; ;) {
    const [plan] = next;
    let pass = await runPass(...next);
    if (pass.refusal !== undefined && !pass.isStopped && plan && selects(plan)) {
      pass = await runPass(asWhole(plan), 'the whole suite, since its tests cannot be selected');
    }
    passes.push(pass);

    const { events, unsettled, known, hasGap } = await outlookAfter(passes, rules);
    const { failures } = unsettled;
    const retriable = failures.filter(({ lasting }) => !lasting);
    const common = { ...leavingOut(known, rules), keepsFocus };
    const mayGoOn = pass.refusal === undefined && !pass.isStopped;
    if (mayGoOn && mayFailForBeingPartial(pass, failures)) {
      const purpose = 'the whole suite, since the command may fail only when a part of it runs';
      next = [unsettled.plan({ ...common, withNeighbours: false, everything: true }), purpose];
    } else if (mayGoOn && retriable.length > 0 && retried < rules.retries) {
      const purpose = `retry ${++retried} of ${rules.retries}, for ${count(retriable.length, 'failure')}`;
      next = [unsettled.plan({ ...common, withNeighbours: true }), purpose];
    } else if (mayGoOn && hasGap && known.length > leftOut) {
      // A retry does not count for this: where only whole files can run, it may have brought them along.
      leftOut = known.length;
      const purpose = `whatever ${count(known.length, 'known failure')} may have kept from running`;
      next = [unsettled.plan({ ...common, withNeighbours: false }), purpose];
    } else {
      const failed = events.some(({ type, test }) => type === 'finished' && isFailure(test.status));
      return { events, failed, refusal: pass.refusal };
    }
  }
}
