/** Makes one report of what the child's runs send, and adds the failures that they cannot report. */
import type { Message } from '../../../shared/driver/messages.js';
import { describeError, OwnFault } from '../../../shared/model/errors/describe.js';
import {
  isFailure,
  type RunEvent,
  type Sink,
  type TestResult,
  type TestStart,
} from '../../../shared/model/events.js';
import { isWorkerTag } from '../../../shared/model/tags.js';
import { emptyRunId, KILLED } from '../../../shared/model/unfinished.js';
import type { UnknownIds } from '../../../shared/run/ids/selection.js';
import {
  faultOf,
  forwardingOf,
  howItEnded,
  lastOutputOf,
  NOBODY_SELECTED,
  stoppedAt,
} from './endings.js';
import { failureOf, RunRecord, withMoreText } from './run-record.js';
import { SharedIds, SharedLanes, type IdsByRun } from './keep-apart.js';
import { WRAPPER } from './request.js';
import { RunEntries } from './run-entries.js';
import type { ChildExit } from './supervise.js';
import type { Expectations } from '../../reports/settle/expectations.js';
import { standingAfter } from '../../reports/settle/standing.js';
import type { Heard } from './pass-account.js';

export interface Collection {
  /** A framework, whose driver is the one run, or `run`. */
  readonly name: string;
  /** The command's own entry. */
  readonly unfinished: TestResult;
  readonly mode: 'run' | 'list' | 'select';
  readonly wanted?: Expectations;
  /** As the user wrote it. */
  readonly timeLimit?: string;
  /** Every result has the lane that the user chose. */
  readonly hasFixedLane?: boolean;
  /** For a command of several passes. This pass adds to it. */
  readonly idsByRun?: IdsByRun;
}

/** What `--collect` found after the command had ended. */
export interface Collected {
  readonly files: readonly { readonly name: string; readonly results: readonly TestResult[] }[];
  /** Why results are missing. Each fails the command. */
  readonly faults: readonly string[];
  readonly notes: readonly string[];
}

export class ResultCollector {
  failed = false;
  /** Why the command could not do what was asked. */
  refusal: string | undefined;
  /** The requested ids that no run knew. */
  unknown: UnknownIds | undefined;

  /** Sentences for every view, which the account keeps. */
  readonly notes: string[] = [];

  readonly #sink: Pick<Sink, 'write'>;
  readonly #collection: Collection;
  readonly #wraps: boolean;
  readonly #runs = new Map<string, RunRecord>();
  readonly #ids: SharedIds | undefined;
  readonly #lanes: SharedLanes | undefined;
  readonly #entries = new RunEntries();
  /** Those that the report has a result for. */
  readonly #prefixes = new Set<string | undefined>();

  constructor(sink: Pick<Sink, 'write'>, collection: Collection) {
    this.#sink = sink;
    this.#collection = collection;
    this.#wraps = collection.name === WRAPPER;
    if (this.#wraps) this.#ids = new SharedIds(collection.idsByRun);
    if (this.#wraps && !collection.hasFixedLane) this.#lanes = new SharedLanes();
  }

  receive(messages: readonly Message[], name: string): void {
    const run = this.#run(name);
    const events = messages.flatMap((message) => run.hear(message) ?? []);
    this.#ids?.identify(name, run.invocations);
    this.#write(events, name);
    this.refusal ??= run.refusal;
  }

  /** What the runs have said for the account. Ask after `finish`. */
  get heard(): Heard {
    const records = [...this.#runs.values()];
    const accounts = records.map((record) => [...record.accounts.values()]);
    return {
      runs: accounts.flatMap((passes) => standingAfter(passes).runs),
      broken: this.#entries.all().flatMap(({ test }) => (isFailure(test.status) ? test.id : [])),
      notes: [...new Set([...records.flatMap(({ notes }) => notes), ...this.notes])],
      buildId: accounts.flat().find(({ buildId }) => buildId)?.buildId,
    };
  }

  /** Closes what the runs left open, and returns their own entries, which `finish` writes. */
  endRuns(exit: ChildExit): TestResult[] {
    if (!this.#wraps) this.#run(this.#collection.name);
    this.#settleRuns(exit);
    return this.#entries.all().map(({ test }) => test);
  }

  /** Completes the report, after `endRuns` if there is an `exit`. Without one, no child has run. */
  finish(exit?: ChildExit, collected?: Collected): void {
    if (collected) this.#addFiles(collected);
    this.notes.push(...(exit?.notes ?? []));
    const verdict = this.#verdict(exit, collected);
    if (verdict) this.#entries.add(verdict, this.#ownRun);
    for (const { run, test } of this.#entries.all()) {
      this.#emit([this.#admit({ type: 'finished', test })], run);
    }
    if (this.refusal === undefined) this.#concludeSelection();
    if (this.#collection.mode !== 'list') this.#sayEmpty();
    this.#ids?.remember();
  }

  #run(name: string): RunRecord {
    const run = this.#runs.get(name) ?? new RunRecord(this.#collection.unfinished);
    this.#runs.set(name, run);
    return run;
  }

  /** The run in whose lane the command's own results go. */
  get #ownRun(): string {
    return this.#runs.keys().next().value ?? '';
  }

  /** The command's own entry. A driver may know more of it, such as a configured prefix. */
  get #own(): TestResult {
    const { name, unfinished } = this.#collection;
    const draft = this.#runs.get(this.#wraps ? this.#ownRun : name)?.draft ?? unfinished;
    return this.#wraps ? { ...unfinished, shard: unfinished.shard ?? draft.shard } : draft;
  }

  #settleRuns(exit: ChildExit): void {
    const last = [...this.#runs.keys()].at(-1);
    for (const [name, run] of this.#runs) {
      const cause =
        !this.#wraps || run.pid === exit.pid
          ? `the process ${howItEnded(exit)}`
          : `${KILLED}. The command ${howItEnded(exit)}`;
      this.#write(
        run.leftOpen(cause).map((test) => ({ type: 'finished', test })),
        name,
      );
      const entry = run.settle(cause);
      // What the command printed last says nothing of its earlier runs.
      const failedLast = name === last && entry?.status === 'fail';
      const more = failedLast ? forwardingOf(exit) + lastOutputOf(exit) : '';
      if (entry) this.#entries.add(more ? withMoreText(entry, more) : entry, name);
    }
  }

  /** Their results get the command's tags. Those without lanes of their own share one. */
  #addFiles({ files, notes }: Collected): void {
    this.notes.push(...notes);
    const { unfinished, hasFixedLane } = this.#collection;
    const keepsLanes = !hasFixedLane && unfinished.tags.some(isWorkerTag);
    const tagged = (test: TestResult): TestResult => {
      const own = test.tags.filter((tag) => keepsLanes || !isWorkerTag(tag));
      const given = unfinished.tags.filter((tag) => !isWorkerTag(tag) || !own.some(isWorkerTag));
      return { ...test, tags: [...new Set([...own, ...given])] };
    };
    for (const { name, results } of files) {
      const hasLanes = results.some(({ tags }) => tags.some(isWorkerTag));
      const events = results.map((test) => this.#admit({ type: 'finished', test: tagged(test) }));
      this.#emit(events, hasLanes ? `file ${name}` : 'files');
    }
  }

  /** The failure of the command as a whole, where no run has said all. */
  #verdict(exit: ChildExit | undefined, collected?: Collected): TestResult | undefined {
    const heard = this.#runs.size > 0 || Boolean(exit?.replayed.length) || collected !== undefined;
    if (exit?.code === 0 && !heard && this.#collection.mode !== 'run')
      this.refusal = NOBODY_SELECTED;
    if (this.refusal !== undefined) {
      const error = describeError(new OwnFault(this.refusal));
      return { ...failureOf(this.#own, `${error.text}\n`), errors: [error] };
    }
    if (exit?.stopped) return failureOf(this.#own, stoppedAt(this.#collection.timeLimit));
    const { failed: runFailed } = this.#entries;
    const failed = this.failed || runFailed;
    const fault = exit && faultOf(exit, { wraps: this.#wraps, heard, failed, runFailed });
    const text = [...(collected?.faults ?? []), ...(fault ? [fault] : [])].join('\n');
    return exit && text ? failureOf(this.#own, `${text}\n${lastOutputOf(exit)}`) : undefined;
  }

  #concludeSelection(): void {
    const said = [...this.#runs.values()].map(({ unknown }) => unknown);
    const others = said.slice(1).map((unknown) => new Set(unknown?.ids));
    this.unknown = said[0] && {
      ids: said[0].ids.filter((id) => others.every((ids) => ids.has(id))),
      failedScope: said.find((unknown) => unknown?.failedScope)?.failedScope,
    };
    const { wanted } = this.#collection;
    if (!wanted) return;
    const { results, unknown } = wanted.conclude(this.unknown, this.#bare());
    this.unknown = unknown;
    if (this.#collection.mode === 'list') return;
    this.#emit(
      results.map((test) => ({ type: 'finished', test })),
      this.#ownRun,
    );
  }

  /** The tags, time and labels of the command's own entry, for another result to borrow. */
  #bare(): TestStart {
    const { id, place, tags, shard, part } = this.#own;
    return {
      id,
      place: { prefix: place?.prefix },
      tags,
      start: Date.now(),
      shard,
      part,
    };
  }

  /** Once for a report with no result. A package says it of its share too, or that would seem lost. */
  #sayEmpty(): void {
    const said = [...this.#runs.values()].flatMap(({ empty }) => empty ?? []);
    const tests = said.filter(({ place, shard, part }) => {
      if (!(shard ?? part) || this.#prefixes.has(place?.prefix)) return false;
      return this.#prefixes.add(place?.prefix);
    });
    const own = { ...this.#bare(), id: emptyRunId(this.#collection.name), tags: [] };
    if (this.#prefixes.size === 0) tests.push(said[0] ?? own);
    if (tests.length > 0) this.#sink.write(tests.map((test) => ({ type: 'empty', test })));
  }

  #write(events: readonly RunEvent[], name: string): void {
    const { id: entryId } = this.#run(name).draft;
    const passing = events.flatMap((event) => {
      if (!event.test || event.test.id === entryId) return [event];
      // A run with a prefix also answers for its id without one, as every other such run does.
      if (
        event.type === 'finished' &&
        event.test.status === 'success' &&
        event.test.entry === 'run'
      ) {
        this.#entries.add(event.test, name);
        return [];
      }
      const apart = this.#ids?.apart(event, name) ?? event;
      return [this.#admit(apart, apart !== event)];
    });
    this.#emit(passing, name);
  }

  #admit(event: RunEvent, numbered = false): RunEvent {
    return this.#collection.wanted?.admit(event, numbered) ?? event;
  }

  #emit(events: readonly RunEvent[], run: string): void {
    if (events.length === 0) return;
    for (const { type, test } of events) {
      if (type !== 'finished') continue;
      this.#prefixes.add(test.place?.prefix);
      this.failed ||= isFailure(test.status);
    }
    this.#sink.write(events.map((event) => this.#lanes?.apart(event, run) ?? event));
  }
}
