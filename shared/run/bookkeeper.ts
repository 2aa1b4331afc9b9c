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

/** c8 and nyc judge coverage once the process has ended, and do not tell it of their thresholds. */
const WRAPPER_CHECK = 'any coverage threshold of c8 or nyc';

function isMeasuredByWrapper({ NODE_V8_COVERAGE: folder, NYC_CONFIG }: NodeJS.ProcessEnv): boolean {
  // `node --test` sets the variable for its own coverage, too.
  return Boolean(NYC_CONFIG) || (Boolean(folder) && !/[\\/]node-coverage-\w+$/.test(folder ?? ''));
}

/** What a check has come to. Until an adapter says, it goes with the run. */
type Finding = Check['result'] | undefined;

export interface RunState extends Pick<RunAccount, 'ending' | 'dealt'> {
  readonly extent: Extent;
}

export class Bookkeeper {
  readonly checks = new Map<string, Finding>();
  unreached: RunAccount['unreached'];
  readonly #config: RunConfig;
  readonly #entry: string;
  readonly #filters: string[] | undefined;
  readonly #pass: Omit<Account, 'runs'>;

  constructor(config: RunConfig, entry: string, began: number) {
    const { settings, labels } = config;
    const commit = labels.shard && checkedOutCommit(settings.root);
    this.#config = config;
    this.#entry = entry;
    this.#filters = filtersIn(process.argv.slice(2), config.root);
    this.#pass = { id: newAccountId(began), began, buildId: settings.buildId, commit };
    if (isMeasuredByWrapper(process.env)) this.checks.set(WRAPPER_CHECK, undefined);
  }

  /** `files` are those without results, if the run knows which files it has. */
  stoppedEarly(files: readonly Place[] | undefined): void {
    const named = files?.every(({ file }) => file) ? files : undefined;
    if (!named) this.unreached = 'unknown';
    else if (named.length > 0)
      this.unreached ??= named.map(({ project, file }) => ({ project, file }));
  }

  account({ extent, ending, dealt }: RunState): Account {
    const { framework, root, labels, invocation, split } = this.#config;
    // A selection or a part has had its thresholds taken away, so its passing says nothing.
    const canPass = extent === 'whole' && !split;
    const resultOf = (found: Finding): Check['result'] => {
      if (found === 'failed') return found;
      return canPass && (found ?? ending) === 'passed' ? 'passed' : 'unjudged';
    };
    const checks = [...this.checks].map(([name, found]) => ({
      name,
      result: resultOf(found),
      byWrapper: name === WRAPPER_CHECK || undefined,
    }));
    const run = {
      framework,
      entry: this.#entry,
      ...labels,
      rootName: path.basename(root),
      invocation,
      filters: this.#filters,
      extent,
      dealt,
      ending,
      unreached: this.unreached,
      checks: checks.length > 0 ? checks : undefined,
    };
    return { ...this.#pass, runs: [run] };
  }
}
