/** Keeps the account of a run: what it was asked for, what it reached, and what it judged. */
import path from 'node:path';
import {
  newAccountId,
  type Account,
  type Check,
  type Extent,
  type RunAccount,
} from '../model/account.js';
import type { Place } from '../model/events.js';
import { checkedOutCommit } from '../process/git.js';
import type { RunConfig } from './config.js';
import { filtersIn } from './filters.js';
import { startClock } from '../process/clock.js';
import type { Ledger } from './ledger.js';
import type { EventBatcher } from './event-batcher.js';
import type { Selection } from './ids/selection.js';
import type { Split } from './split/split.js';

/** c8 and nyc judge coverage once the process has ended, and do not tell it of their thresholds. */
const WRAPPER_CHECK = 'any coverage threshold of c8 or nyc';

function isMeasuredByWrapper({ NODE_V8_COVERAGE: folder, NYC_CONFIG }: NodeJS.ProcessEnv): boolean {
  // `node --test` sets the variable for its own coverage, too.
  return Boolean(NYC_CONFIG) || (Boolean(folder) && !/[\\/]node-coverage-\w+$/.test(folder ?? ''));
}

/** What a check has come to. Until an adapter says, it goes with the run. */
type Finding = Check['result'] | undefined;

// Taken at load, before a test can replace it.
const { stringify } = JSON;

/** What the account is read from. */
export interface Books {
  readonly config: RunConfig;
  readonly ledger: Ledger;
  readonly events: EventBatcher;
  readonly selection: Selection | undefined;
  readonly split: Split | undefined;
}

export class Bookkeeper {
  /** Only the first list counts, since a later one may have been narrowed. */
  expectedFiles: readonly Place[] | undefined;
  readonly #books: Books;
  readonly #checks = new Map<string, Finding>();
  readonly #filters: string[] | undefined;
  readonly #pass: Omit<Account, 'runs'>;
  #unreached: RunAccount['unreached'];
  #hasFinished = false;
  #lastGiven = '';

  constructor(books: Books) {
    const { settings, labels, root } = books.config;
    const began = startClock()();
    const commit = labels.shard && checkedOutCommit(root);
    this.#books = books;
    this.#filters = filtersIn(process.argv.slice(2), root);
    this.#pass = { id: newAccountId(began), began, buildId: settings.buildId, commit };
    if (isMeasuredByWrapper(process.env)) this.noteCheck(WRAPPER_CHECK);
  }

  /** A failure stands, whatever is found later. */
  noteCheck(name: string, found?: Finding): void {
    const known = this.#checks.get(name);
    this.#checks.set(name, known === 'failed' ? known : (found ?? known));
  }

  noteEarlyStop(isWanted: (file: Place) => boolean): void {
    const left = this.expectedFiles?.filter((x) => isWanted(x) && !this.#books.ledger.hasEnded(x));
    if (!left?.every(({ file }) => file)) this.#unreached = 'unknown';
    else if (left.length > 0)
      this.#unreached ??= left.map(({ project, file }) => ({ project, file }));
  }

  noteEnd(): void {
    this.#hasFinished = true;
  }

  /** Undefined unless it has changed, since each makes a Bryton report be written again. */
  newAccount(): Account | undefined {
    const account = { ...this.#pass, runs: [this.#run()] };
    const json = stringify(account);
    if (json === this.#lastGiven) return undefined;
    this.#lastGiven = json;
    return account;
  }

  #run(): RunAccount {
    const { config, ledger, split } = this.#books;
    const checks = [...this.#checks].map(([name, found]) => ({
      name,
      result: this.#resultOf(found),
      byWrapper: name === WRAPPER_CHECK || undefined,
    }));
    return {
      framework: config.framework,
      entry: ledger.runEntry.id,
      ...config.labels,
      rootName: path.basename(config.root),
      invocation: config.invocation,
      filters: this.#filters,
      extent: this.#extent(),
      dealt: split?.dealt,
      ending: this.#ending(),
      unreached: ledger.hasDroppedUnreached ? 'unknown' : this.#unreached,
      checks: checks.length > 0 ? checks : undefined,
    };
  }

  #extent(): Extent {
    const { config, selection } = this.#books;
    // A list may ask for the whole run, but some frameworks then drop their thresholds all the same.
    if ((selection?.isWhole ?? true) && !(config.ids && this.#checks.size > 0)) return 'whole';
    return config.rerun && config.rerun.files !== 'all' ? 'rerun' : 'selection';
  }

  #ending(): RunAccount['ending'] {
    const { ledger, events } = this.#books;
    if (!this.#hasFinished) return 'unfinished';
    if (ledger.runEntry.errors.length > 0) return 'broken';
    return events.firstFailure === undefined ? 'passed' : 'failed';
  }

  #resultOf(found: Finding): Check['result'] {
    if (found === 'failed') return found;
    // A selection or a part has had its thresholds taken away, so its passing says nothing.
    if (this.#extent() !== 'whole' || this.#books.split) return 'unjudged';
    return (found ?? this.#ending()) === 'passed' ? 'passed' : 'unjudged';
  }
}
