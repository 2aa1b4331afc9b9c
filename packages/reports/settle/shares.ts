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

const MAX_NAMED = 20;

/** The shards of one run, or the parts of one plan. */
interface Family {
  readonly kind: 'shard' | 'part';
  /** Words for what was divided, if that is not all that ran. */
  readonly whole: string;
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
  #lastKey = '';
  #hasFacts = false;
  #time: number | undefined;

  note(events: readonly RunEvent[]): void {
    for (const { type, test } of events) {
      if (type !== 'finished' && type !== 'empty') continue;
      this.#hasFacts ||= test.place !== undefined;
      this.#time = test.start ?? this.#time;
      if (type === 'finished' && test.entry === 'incomplete') {
        this.#stated.add(attachedText(test, 'traceback'));
      }
      const key = shareKey(test);
      if (!key || key === this.#lastKey) continue;
      const isRunsOwn = test.id.endsWith(ERROR_TOKEN) && !test.place?.file;
      this.#add(test, !isRunsOwn);
      if (!isRunsOwn) this.#lastKey = key;
    }
  }

  /**
   * Returns why the inputs fail, if they do, and the entry to say so unless they hold it already.
   * What is merely missing fails only if `mustBeComplete`, and otherwise gets a warning.
   */
  judge(mustBeComplete: boolean): { text: string; entry?: TestResult } | undefined {
    const all = [...this.#families.values()];
    const families = all.filter(
      (x) => x.hasTests || !all.some((y) => y.hasTests && areAlike(x, y)),
    );
    const broken = families.filter((family) => !isWhole(family));
    // Whole plans side by side are several runs, and none of them has lost a test.
    const clashing = broken
      .map(({ kind, whole }) => families.filter((x) => x.kind === kind && x.whole === whole))
      .find((plans) => plans.length > 1 && plans[0]?.kind === 'part');
    if (clashing) return this.#failure(mismatch(clashing));

    const missing = broken.slice(0, MAX_NAMED).map(lacking).join('; ');
    if (missing && mustBeComplete) return this.#failure(`The run is not complete: ${missing}.\n`);
    if (missing) warn(`${missing}, so this is not the whole run. With --complete that fails.`);
    if (mustBeComplete && !this.#hasFacts && families.length === 0) {
      warn('--complete has nothing to check: the inputs do not say whether they are shards.');
    }
    return undefined;
  }

  #failure(text: string): { text: string; entry?: TestResult } {
    const run = { id: runErrorId('testwire'), tags: [], start: this.#time };
    return {
      text,
      entry: this.#stated.has(text) ? undefined : { ...runFailure(run, text), entry: 'incomplete' },
    };
  }

  #add({ place, shard, part }: TestStart, isTest: boolean): void {
    const inPackage = place?.prefix ? ` in ${escapeControls(place.prefix)}` : '';
    const inShard = shard ? ` in shard ${shard.index}` : '';
    if (shard) this.#join('shard', inPackage, shard, isTest);
    if (part) this.#join('part', inShard + inPackage, part, isTest);
  }

  #join(
    kind: Family['kind'],
    whole: string,
    share: Share & { plan?: string },
    isTest: boolean,
  ): void {
    const { index, count, plan } = share;
    const key = [kind, whole, count, plan].join('\0');
    const family = this.#families.get(key) ?? {
      kind,
      whole,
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
