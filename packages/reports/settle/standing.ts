/** What the accounts of some passes add up to, and what they leave to be done. */
import type {
  Account,
  CommandAccount,
  Followed,
  RunAccount,
  Standing,
} from '../../../shared/model/account.js';
import type { Place, Share } from '../../../shared/model/events.js';

export type Divided = Pick<RunAccount, 'shard' | 'part'>;

const NOTHING: Standing = { runs: [], commands: [] };

/** A merge adds an account that holds only its notes. */
export function isPass({ runs, command, follows }: Account): boolean {
  return runs.length > 0 || (command ?? follows) !== undefined;
}

export function isSameRun(a: RunAccount, b: RunAccount): boolean {
  const mayBeOne = !a.invocation || !b.invocation || a.invocation === b.invocation;
  return mayBeOne && isSameSuite(a, b);
}

export function isSameSuite(a: RunAccount, b: RunAccount): boolean {
  return a.framework === b.framework && a.folder === b.folder && a.prefix === b.prefix;
}

/** Whether `outer` is not divided, or is the same shard and part as `inner`. */
export function spans(outer: Divided, inner: Divided): boolean {
  const holds = (a?: Share & { plan?: string }, b?: typeof a): boolean =>
    !a || (a.index === b?.index && a.count === b.count && a.plan === b.plan);
  return holds(outer.shard, inner.shard) && holds(outer.part, inner.part);
}

/** The checks that only a whole run can judge. A part or a selection was never meant to. */
export function openChecks({ extent, part, checks = [] }: RunAccount): string[] {
  if (extent !== 'whole' || part) return [];
  return checks.filter(({ result }) => result !== 'passed').map(({ name }) => name);
}

/** The files that a run still has to run whole, apart from its failed tests. */
export function filesLeft(run: RunAccount): readonly Place[] | 'all' {
  const { ending, unreached = [] } = run;
  if (ending === 'broken' || ending === 'unfinished' || unreached === 'unknown') return 'all';
  return openChecks(run).length > 0 ? 'all' : unreached;
}

/** A command that has failed may have stopped before further runs, or steps such as a linter. */
export function isOpen({ status, isBare }: CommandAccount): boolean {
  return status !== 0 && !isBare;
}

function hasPassed({ status, isBare }: CommandAccount): boolean {
  return status === 0 && !isBare;
}

/** Whether the pass of this command got as far as this run. */
export function hasHeard({ runs }: Standing, command: CommandAccount, run: RunAccount): boolean {
  // The command knows of a shard only if its own words name it.
  const share = (heard: RunAccount): Divided => ({
    shard: command.shard ?? heard.shard,
    part: command.part ?? heard.part,
  });
  return runs.some((heard) => isSameRun(heard, run) && spans(heard, share(heard)));
}

function isNoNarrower({ filters = [] }: RunAccount, old: RunAccount): boolean {
  return filters.every((filter) => old.filters?.includes(filter));
}

/** A rerun has run what was unreached, and cannot judge what only a whole run can. */
function resumed(before: RunAccount, rerun: RunAccount, isAsWide: boolean): RunAccount {
  const left = filesLeft(before);
  if (left === 'all' || (left.length > 0 && !isAsWide)) return before;
  return { ...before, ending: rerun.ending, unreached: rerun.unreached };
}

function stillOpen(before: Standing, later: Standing, isItsRerun: boolean): CommandAccount[] {
  const answers = (now: CommandAccount, old: CommandAccount): boolean =>
    hasPassed(now) &&
    spans(now, old) &&
    (isItsRerun || now.invocation === old.invocation) &&
    later.runs.every((run) => isComplete(run, isItsRerun) || hasHeard(before, old, run));
  return before.commands.filter(
    (old) => isOpen(old) && !later.commands.some((now) => answers(now, old)),
  );
}

/** A retry of a selection that has to start again runs that selection. */
function isComplete({ extent }: RunAccount, isRerun: boolean): boolean {
  return extent === 'whole' || (isRerun && extent === 'selection');
}

/** `isItsRerun` says that `later` was planned from `before`, and did not merely come after it. */
function advance(before: Standing, later: Standing, isItsRerun: boolean): Standing {
  // A command that passes has done all, even if its arguments for a framework have changed.
  const hasDoneAll = isItsRerun && later.commands.some(hasPassed);
  // One command may give its framework other arguments each time, such as a temporary config.
  const isSameCommand = later.commands.some(
    (now) => !now.isBare && before.commands.some((old) => old.invocation === now.invocation),
  );
  const isAsWide = (now: RunAccount, old: RunAccount): boolean =>
    isSameCommand || isNoNarrower(now, old);
  const isUnheard = (old: RunAccount): boolean => !later.runs.some((now) => isSameRun(now, old));
  const replaces = (now: RunAccount, old: RunAccount): boolean =>
    isComplete(now, isItsRerun && old.extent === 'selection') &&
    spans(now, old) &&
    isAsWide(now, old) &&
    (isItsRerun || now.rootName === old.rootName) &&
    (isSameRun(now, old) || (hasDoneAll && isSameSuite(now, old) && isUnheard(old)));
  const resumes = (now: RunAccount, old: RunAccount): boolean =>
    isItsRerun && now.extent === 'rerun' && isSameRun(now, old) && spans(now, old);

  const kept = before.runs.filter((old) => !later.runs.some((now) => replaces(now, old)));
  return {
    runs: [
      ...kept.map((old) =>
        later.runs
          .filter((now) => resumes(now, old))
          .reduce((run, now) => resumed(run, now, isAsWide(now, old)), old),
      ),
      ...later.runs.filter((now) => !kept.some((old) => resumes(now, old))),
    ],
    commands: [...stillOpen(before, later, isItsRerun), ...later.commands],
  };
}

function startOf({ began, follows }: Account): number {
  return follows?.since ?? began;
}

/** The passes that no rerun among these has answered, oldest first. */
export function lastPasses(accounts: readonly Account[]): Account[] {
  const answered = new Set(accounts.flatMap(({ follows }) => follows?.passes ?? []));
  return accounts
    .filter((account) => isPass(account) && !answered.has(account.id))
    .sort((a, b) => startOf(a) - startOf(b) || a.began - b.began);
}

export function standingAfter(accounts: readonly Account[]): Followed {
  const last = lastPasses(accounts);
  const standing = last
    .map(({ runs, command, follows = NOTHING }) =>
      advance(follows, { runs, commands: command ? [command] : [] }, true),
    )
    .reduce((before, later) => advance(before, later, false), NOTHING);
  const passes = last.flatMap(({ id, follows }) => [...(follows?.passes ?? []), id]);
  return {
    ...standing,
    passes: [...new Set(passes)],
    since: last[0] ? startOf(last[0]) : Date.now(),
    until: Math.max(0, ...last.map(({ began }) => began)),
  };
}
