/** Makes one account of a pass, from those of its runs and from how its command ended. */
import path from 'node:path';
import { digestOfWords } from '../../../shared/driver/narrow.js';
import {
  newAccountId,
  type Account,
  type Followed,
  type RunAccount,
} from '../../../shared/model/account.js';
import type { TestStart } from '../../../shared/model/events.js';
import { checkedOutCommit } from '../../../shared/process/git.js';
import { WRAPPER } from './request.js';
import type { ChildExit, Supervised } from './supervise.js';

/** Whether these words start this framework and nothing else, as `npx jest` does. */
function isOnly(framework: string, words: readonly string[]): boolean {
  const [program = '', ...args] = words
    .slice(words[0] === 'npx' ? 1 : 0)
    .filter((x) => x !== '--no-install');
  return (
    path.parse(program).name === framework && (framework !== 'node' || args.includes('--test'))
  );
}

export function openAccount(
  { name, args }: Supervised,
  own: TestStart,
  follows?: Followed,
): Account {
  // Another machine's clock may be ahead of this one's.
  const began = Math.max(Date.now(), (follows?.until ?? 0) + 1);
  const { id: entry, shard, part } = own;
  const isBare = name !== WRAPPER || undefined;
  return {
    id: newAccountId(began),
    began,
    buildId: process.env.TESTWIRE_BUILD_ID || undefined,
    commit: checkedOutCommit(process.cwd()),
    runs: [],
    command: { entry, invocation: digestOfWords(args), shard, part, isBare },
    follows,
  };
}

export interface Heard {
  readonly runs: readonly RunAccount[];
  /** The ids of the runs that have failed as a whole. */
  readonly broken: readonly string[];
  readonly notes: readonly string[];
  readonly buildId: string | undefined;
}

function completed(run: RunAccount, { broken }: Heard, exit: ChildExit): RunAccount {
  const isBroken = run.ending !== 'unfinished' && broken.includes(run.entry);
  // Only the command's status says what a wrapper made of the run.
  const checks = run.checks?.map((check) =>
    check.byWrapper && exit.code !== 0 ? { ...check, result: 'unjudged' as const } : check,
  );
  return { ...run, ending: isBroken ? 'broken' : run.ending, checks };
}

/** Without an `exit`, nothing was started. */
export function closeAccount(
  opened: Account,
  words: readonly string[],
  heard: Heard,
  exit: ChildExit | undefined,
): Account {
  if (!exit || !opened.command) return { ...opened, command: undefined };
  const { runs, notes, buildId } = heard;
  const isBare =
    opened.command.isBare ?? (runs.length === 1 && isOnly(runs[0]?.framework ?? '', words));
  return {
    ...opened,
    buildId: opened.buildId ?? buildId,
    runs: runs.map((run) => completed(run, heard, exit)),
    command: {
      ...opened.command,
      isBare: isBare || undefined,
      status: exit.signal ?? exit.code ?? undefined,
      replayed: exit.replayed.length > 0 ? exit.replayed : undefined,
    },
    notes: notes.length > 0 ? notes : undefined,
  };
}
