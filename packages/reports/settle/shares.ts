/** Checks that the shards or parts in some inputs add up to whole runs. */
import {
  attachedText,
  ERROR_TOKEN,
  type RunEvent,
  type Share,
  type TestResult,
  type TestStart,
} from '../../../shared/model/events.js';
import { escapeControls } from '../../../shared/model/text.js';
import { runErrorId, runFailure } from '../../../shared/model/unfinished.js';
import { warn } from '../../../shared/process/files.js';
import type { Account, RunAccount } from '../../../shared/model/account.js';
import { doubtsAbout, lacksEarlierPass, otherCheckout } from './checkouts.js';
import { isPass, spans } from './standing.js';

const MAX_NAMED = 20;

/** The shards of one run, or the parts of one plan. */
interface Family {
  readonly kind: 'shard' | 'part';
  /** Words for what was divided, if that is not all that ran. */
  readonly whole: string;
  readonly prefix: string | undefined;
  readonly count: number;
  readonly plan: string | undefined;
  readonly present: Set<number>;
  /** Else it is known only from the entries of whole runs, which belong to no one package. */
  hasTests: boolean;
}

/** The same for all that one shard or part of one package reported, and empty for a whole run. */
export function shareKey({ place, shard, part }: TestStart): string {
  if (!shard && !part) return '';
  const ofPart = part && `${part.index}/${part.count} ${part.plan}`;
  return `${place?.prefix}\0${shard?.index}/${shard?.count}\0${ofPart}`;
}

function isRunsOwn({ id, place }: TestStart): boolean {
  return id.endsWith(ERROR_TOKEN) && !place?.file;
}

/** A rerun has the label of its shard or part, but cannot stand in for it. */
function isOnlyRerun(test: TestStart, passes: readonly Account[]): boolean {
  const isOfShare = (run: RunAccount): boolean => spans(run, test) && spans(test, run);
  const runs = passes.flatMap((pass) => pass.runs).filter(isOfShare);
  if (runs.some((run) => run.extent !== 'rerun' && run.prefix === test.place?.prefix)) return false;
  return (
    passes.length > 0 && (passes.every((x) => x.follows) || runs.some((x) => x.extent === 'rerun'))
  );
}

function isWhole({ count, present }: Family): boolean {
  return present.size === count;
}

function areAlike(a: Family, b: Family): boolean {
  return a.kind === b.kind && a.count === b.count && a.plan === b.plan;
}

function named({ kind, count }: Family, indexes: readonly number[], total: number): string {
  const more = total > indexes.length ? ` and ${total - indexes.length} more` : '';
  return `${kind}${total > 1 ? 's' : ''} ${indexes.join(', ')}${more} of ${count}`;
}

function lacking(family: Family): string {
  const { count, present, whole } = family;
  const missing: number[] = [];
  for (let index = 1; index <= count && missing.length < MAX_NAMED; index++) {
    if (!present.has(index)) missing.push(index);
  }
  const total = count - present.size;
  return `${named(family, missing, total)}${whole} ${total > 1 ? 'are' : 'is'} missing`;
}

function mismatch(families: readonly Family[]): string {
  const plans = families.slice(0, MAX_NAMED).map((family) => {
    const indexes = [...family.present].sort((a, b) => a - b).slice(0, MAX_NAMED);
    const plan = escapeControls(family.plan ?? '');
    return `  ${named(family, indexes, family.present.size)}${family.whole}: plan ${plan}\n`;
  });
  return (
    'The parts were made from different timings or for different numbers of parts, so tests may ' +
    `have run in none of them:\n${plans.join('')}` +
    'Give every part the same --timings files and the same N in --split I/N.\n'
  );
}

export class Shares {
  readonly #families = new Map<string, Family>();
  /** The texts of the failures that an earlier merge has left in the inputs. */
  readonly #stated = new Set<string | undefined>();
  readonly #accounts: Account[] = [];
  /** Of the input that is being read: one result of each share, and its accounts. */
  readonly #labels = new Map<string, TestStart>();
  #passes: Account[] = [];
  #hasUndated = false;
  #hasUndatedPart = false;
  #hasFacts = false;
  #time: number | undefined;

  note(events: readonly RunEvent[]): void {
    for (const event of events) {
      const { type, test } = event;
      if (type === 'account' && isPass(event.account)) this.#passes.push(event.account);
      if (type !== 'finished' && type !== 'empty') continue;
      this.#hasFacts ||= test.place !== undefined && !(type === 'finished' && test.foreign);
      this.#time = test.start ?? this.#time;
      if (type === 'finished' && test.entry === 'incomplete') {
        this.#stated.add(attachedText(test, 'traceback'));
      }
      const key = shareKey(test);
      const held = key && this.#labels.get(key);
      if (key && (!held || isRunsOwn(held))) this.#labels.set(key, test);
    }
  }

  /** Only the accounts, which come last, say whether the input was a rerun. */
  endInput(): void {
    for (const test of this.#labels.values()) {
      if (!isOnlyRerun(test, this.#passes)) this.#add(test, !isRunsOwn(test));
    }
    this.#hasUndated ||= this.#passes.length === 0;
    this.#hasUndatedPart ||=
      this.#passes.length === 0 && [...this.#labels.values()].some((x) => x.part);
    this.#accounts.push(...this.#passes);
    this.#passes = [];
    this.#labels.clear();
  }

  get areAllThere(): boolean {
    return this.#counted().every(isWhole);
  }

  /**
   * Returns why the inputs fail, if they do, and the entry to say so unless they hold it already.
   * What is merely missing fails only if `mustBeComplete`, and otherwise gets a warning.
   */
  judge(mustBeComplete: boolean): { text: string; entry?: TestResult } | undefined {
    const families = this.#counted();
    const broken = families.filter((family) => !isWhole(family));
    // Whole plans side by side are several runs, and none of them has lost a test.
    const clashing = broken
      .map(({ kind, whole }) => families.filter((x) => x.kind === kind && x.whole === whole))
      .find((plans) => plans.length > 1 && plans[0]?.kind === 'part');
    if (clashing) return this.#failure(mismatch(clashing));

    const ofOtherCheckout = otherCheckout(this.#accounts);
    if (ofOtherCheckout) return this.#failure(ofOtherCheckout);

    const doubts = [...broken.slice(0, MAX_NAMED).map(lacking), ...doubtsAbout(this.#accounts)];
    if (mustBeComplete && lacksEarlierPass(this.#accounts, this.#hasUndated)) {
      doubts.push('a rerun is there without the report that it follows');
    }
    // Releases may deal out the same suite in different ways.
    if (
      this.#hasUndatedPart &&
      this.#accounts.some((x) => !x.follows && x.runs.some((run) => run.part))
    ) {
      doubts.push('the parts were made by different releases of testwire');
    }
    const missing = doubts.join('; ');
    if (missing && mustBeComplete) return this.#failure(`The run is not complete: ${missing}.\n`);
    if (missing) warn(`${missing}, so this is not the whole run. With --complete that fails.`);
    if (mustBeComplete && !this.#hasFacts && families.length === 0) {
      warn('--complete has nothing to check: the inputs do not say whether they are shards.');
    }
    return undefined;
  }

  #counted(): Family[] {
    const runs = this.#accounts.flatMap((pass) => (pass.follows ? pass.runs : []));
    // A rerun that had to run a package whole, and undivided, has made up for all of its parts.
    const undivided = runs.filter((run) => run.extent === 'whole' && spans(run, {}));
    const all = [...this.#families.values()];
    return all
      .filter((x) => x.hasTests || !all.some((y) => y.hasTests && areAlike(x, y)))
      .filter(({ prefix }) => !undivided.some((run) => run.prefix === prefix));
  }

  #failure(text: string): { text: string; entry?: TestResult } {
    const run = { id: runErrorId('testwire'), tags: [], start: this.#time };
    return {
      text,
      entry: this.#stated.has(text) ? undefined : { ...runFailure(run, text), entry: 'incomplete' },
    };
  }

  #add({ place, shard, part }: TestStart, isTest: boolean): void {
    const prefix = place?.prefix;
    const inPackage = prefix ? ` in ${escapeControls(prefix)}` : '';
    const inShard = shard ? ` in shard ${shard.index}` : '';
    if (shard) this.#join({ kind: 'shard', whole: inPackage, prefix }, shard, isTest);
    if (part) this.#join({ kind: 'part', whole: inShard + inPackage, prefix }, part, isTest);
  }

  #join(
    { kind, whole, prefix }: Pick<Family, 'kind' | 'whole' | 'prefix'>,
    share: Share & { plan?: string },
    isTest: boolean,
  ): void {
    const { index, count, plan } = share;
    const key = [kind, whole, count, plan].join('\0');
    const family = this.#families.get(key) ?? {
      kind,
      whole,
      prefix,
      count,
      plan,
      present: new Set(),
      hasTests: false,
    };
    this.#families.set(key, family);
    family.present.add(index);
    family.hasTests ||= isTest;
  }
}
