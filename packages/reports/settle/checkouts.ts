/** Checks by their accounts that parts, shards and reruns are of one checkout and one build. */
import type { Account, RunAccount } from '../../../shared/model/account.js';
import { listOf } from './gaps.js';
import { isPass, isSameSuite, spans } from './standing.js';

interface Member {
  readonly run: RunAccount;
  readonly pass: Account;
}

type Mark = (member: Member) => string | undefined;

function shareOf({ run }: Member): { index: number; count: number } | undefined {
  return run.part ?? run.shard;
}

/** Whether some shares with one mark need others, with another mark, to be complete. */
function borrows(members: readonly Member[], markOf: Mark): boolean {
  const marked = members.filter((member) => markOf(member) !== undefined);
  return marked.some((member) => {
    const siblings = marked.filter(
      (x) => isSameSuite(x.run, member.run) && shareOf(x)?.count === shareOf(member)?.count,
    );
    const own = siblings.filter((x) => markOf(x) === markOf(member)).map((x) => shareOf(x)?.index);
    return siblings.some((x) => !own.includes(shareOf(x)?.index));
  });
}

/** The shards and parts that no rerun of the whole suite has made needless. */
function sharesIn(accounts: readonly Account[]): Member[] {
  const members = accounts.flatMap((pass) => pass.runs.map((run) => ({ run, pass })));
  const undivided = members.filter(
    (x) => x.pass.follows && x.run.extent === 'whole' && spans(x.run, {}),
  );
  return members.filter(
    (x) =>
      shareOf(x) && x.run.extent !== 'rerun' && !undivided.some((y) => isSameSuite(x.run, y.run)),
  );
}

/** Why these can never add up. */
export function otherCheckout(accounts: readonly Account[]): string | undefined {
  const shares = sharesIn(accounts);
  const what = borrows(shares, ({ run }) => run.dealt)
    ? 'found different files or tests'
    : borrows(shares, ({ pass }) => pass.commit) && 'ran on different commits';
  if (!what) return undefined;
  return `The parts ${what}, so tests may have run in none of them.\nRun every part on the same checkout.\n`;
}

/** What keeps these from being one complete run, although each may be sound. */
export function doubtsAbout(accounts: readonly Account[]): string[] {
  const byId = new Map(accounts.map((account) => [account.id, account]));
  const differs = (key: 'commit' | 'buildId'): boolean =>
    accounts.some((pass) =>
      pass.follows?.passes.some(
        (id) => pass[key] && (byId.get(id)?.[key] ?? pass[key]) !== pass[key],
      ),
    );
  const builds = [...new Set(accounts.flatMap(({ buildId }) => buildId ?? []))];
  const mixesBuilds = differs('buildId') || borrows(sharesIn(accounts), ({ pass }) => pass.buildId);
  return [
    ...(mixesBuilds ? [`the reports are of different builds (${listOf(builds)})`] : []),
    ...(differs('commit') ? ['a rerun was made on another commit than its run'] : []),
  ];
}

/** `hasUndated` says that some input has no account, and so may be what a rerun follows. */
export function lacksEarlierPass(accounts: readonly Account[], hasUndated: boolean): boolean {
  const ids = new Set(accounts.filter(isPass).map(({ id }) => id));
  return accounts.some(({ follows }) => {
    if (!follows) return false;
    return follows.passes.length > 0 ? follows.passes.some((id) => !ids.has(id)) : !hasUndated;
  });
}
