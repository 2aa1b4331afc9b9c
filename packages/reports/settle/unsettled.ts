/** What some reports leave unsettled, and the rerun that would settle it. */
import type { EarlierRun, RerunRequest } from '../../../shared/driver/narrow.js';
import type { Account, Followed, RunAccount, Standing } from '../../../shared/model/account.js';
import { isFailure, type RunEvent, type TestResult } from '../../../shared/model/events.js';
import { UsageError } from '../../../shared/model/usage-error.js';
import {
  filesLeft,
  hasHeard,
  isOpen,
  isPass,
  spans,
  standingAfter,
  type Divided,
} from './standing.js';
import { withoutRunNumber } from '../../../shared/model/unfinished.js';

export interface RerunPlan {
  readonly request: RerunRequest;
  /** The earlier results that it has to answer. */
  readonly awaited: readonly TestResult[];
  /** The failures that it must not clear, and so reports again. */
  readonly lasting: readonly TestResult[];
  readonly follows: Followed;
  /** False if all that a rerun could settle is settled. */
  readonly isNeeded: boolean;
}

export interface RerunOptions extends Pick<
  RerunRequest,
  'withNeighbours' | 'without' | 'withoutIn' | 'keepsFocus'
> {
  /** Every run is to run whole. */
  readonly everything?: boolean;
}

function todoOf(run: RunAccount, standing: Standing): EarlierRun {
  // A command that failed in one part may not have started this run there.
  const isHeard = standing.commands.filter(isOpen).every((x) => hasHeard(standing, x, run));
  const { framework, folder, invocation } = run;
  return { framework, folder, invocation, files: isHeard ? filesLeft(run) : 'all' };
}

function sharesOf({ runs, command }: Account): readonly Divided[] {
  return runs.length > 0 ? runs : [command ?? {}];
}

/** Takes results that have been merged, so that each test has only its latest. */
export class Unsettled {
  /** Those that failed or were never reached. */
  results: TestResult[] = [];
  #passes: Account[] = [];
  #standing: Followed | undefined;
  readonly #shares = new Map<string, Divided>();

  get hasAccounts(): boolean {
    return this.#passes.length > 0;
  }

  get failures(): TestResult[] {
    return this.results.filter(({ status }) => isFailure(status));
  }

  take(events: readonly RunEvent[]): void {
    for (const event of events) {
      if (event.type === 'account' && isPass(event.account)) this.#passes.push(event.account);
      if (event.type !== 'finished' && event.type !== 'empty') continue;
      const { shard, part } = event.test;
      if (shard ?? part) this.#shares.set(JSON.stringify([shard, part]), { shard, part });
      if (event.type === 'empty' || event.test.entry === 'gap') continue;
      const { status, detail, lasting } = event.test;
      if (!isFailure(status) && detail !== 'not-run') continue;
      this.results.push(
        lasting ? event.test : { ...event.test, attachments: [], errors: undefined },
      );
    }
  }

  /** Keeps to one shard or part. Returns false if the reports have none of it, so that all is to do. */
  keepTo({ shard, part }: Divided): boolean {
    const known = [...this.#shares.values()];
    const isOtherPlan = (x: Divided): boolean =>
      x.part?.plan !== part?.plan || x.part?.count !== part?.count;
    if (part && this.results.some((result) => result.entry !== 'damage' && isOtherPlan(result))) {
      throw new UsageError(
        '--rerun with --split needs reports of the same split, made with the same timings. ' +
          'Leave out --split: a rerun needs no plan.',
      );
    }
    // The failures of a run that had no shards may be sharded.
    const share = { part, shard: known.some((x) => x.shard) ? shard : undefined };
    if (!share.part && !share.shard) return true;

    const holds = (x: Divided): boolean => spans(share, x);
    const { runs, commands, ...followed } = standingAfter(this.#passes);
    const others = this.#passes.filter((pass) => !sharesOf(pass).every(holds));
    this.results = this.results.filter((result) => result.entry === 'damage' || holds(result));
    this.#standing = {
      ...followed,
      passes: followed.passes.filter((id) => !others.some((pass) => pass.id === id)),
      runs: runs.filter(holds),
      commands: commands.filter(holds),
    };
    return known.some(holds);
  }

  plan({ everything, ...options }: RerunOptions): RerunPlan {
    const follows = this.#standing ?? standingAfter(this.#passes);
    const awaited = this.results.filter(({ entry, lasting }) => entry !== 'damage' && !lasting);
    // After these, nobody knows which tests are missing from the report.
    const hidesTests = ({ id, entry }: TestResult): boolean =>
      entry !== undefined &&
      entry !== 'scope' &&
      !follows.runs.some((run) => run.entry === id && filesLeft(run) === 'all');
    const runs = follows.runs.map((run) => todoOf(run, follows));
    // JUnit XML and TAP say nothing of what was not reached, and their ids need not be ours.
    const isForeign = !this.hasAccounts && this.results.some(({ foreign }) => foreign);
    const isAll = everything === true || isForeign || this.results.some(hidesTests);
    const request = {
      ids: [...new Set(awaited.map(({ id, entry }) => (entry ? withoutRunNumber(id) : id)))],
      places: awaited.flatMap(({ place, entry }) => (place && !entry ? place : [])),
      heard: isAll ? [] : this.hasAccounts ? runs : undefined,
      ...options,
    };
    const isNeeded =
      isAll ||
      awaited.length > 0 ||
      follows.commands.some(isOpen) ||
      runs.some(({ files }) => files === 'all' || files.length > 0);
    return { request, awaited, lasting: this.results.filter((x) => x.lasting), follows, isNeeded };
  }
}
