import { hostname } from 'node:os';
import { MAX_JSON_VALUES } from '../bryton/limits.js';
import { BrytonTree, type RunFacts } from '../bryton/tree.js';
import { isAppendOnly, replaceFile, warn } from '../process/files.js';
import type { RunEvent, Sink, TestResult } from '../model/events.js';
import { MAX_HELD_BYTES } from '../subunit/limits.js';
import { withoutSecrets } from '../process/secrets/command-line.js';
import { processSecrets } from '../process/secrets/secrets.js';
import { openDestination } from './destination.js';
import type { Account } from '../model/account.js';

export interface BrytonReportOptions {
  readonly buildId?: string;
  /** What a file holds until the run ends. */
  readonly unfinished?: TestResult;
  /** Others write to the same stream, and may have left their last line open. */
  readonly sharedStream?: boolean;
}

const TOO_LARGE =
  'the Bryton report is too large for "testwire show" and the other reading commands, which ' +
  `refuse JSON of more than ${MAX_HELD_BYTES / 2 ** 20} MiB or ${MAX_JSON_VALUES / 1e6} million ` +
  'values. subunit has no such limit.';

function shellWord(word: string): string {
  return /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`;
}

function executionLine(): string {
  const { words } = withoutSecrets(process.argv);
  return words.map((word) => shellWord(processSecrets().hide(word))).join(' ');
}

/** The commas outside the strings, by which a reader counts values. */
function valuesIn(json: string): number {
  let [values, inString] = [0, false];
  for (let at = 0; at < json.length; at++) {
    const character = json[at];
    if (character === '\\') at++;
    else if (character === '"') inString = !inString;
    else if (character === ',' && !inString) values++;
  }
  return values;
}

/** Collects the results, and writes them as one line of JSON: atomically, if to a file. */
export class BrytonReport implements Sink {
  readonly #file: string;
  readonly #replaceable: boolean;
  readonly #sharedStream: boolean;
  readonly #facts: RunFacts;
  readonly #tree = new BrytonTree();
  #isTooLarge = false;
  #upToDate = false;
  /** What the file holds, until the first account joins it there. */
  #unfinished: TestResult | undefined;

  constructor(file: string, { buildId, unfinished, sharedStream }: BrytonReportOptions = {}) {
    this.#file = file;
    this.#replaceable = file !== '-' && !isAppendOnly(file);
    this.#sharedStream = sharedStream ?? false;
    this.#facts = {
      jobId: crypto.randomUUID(),
      buildId,
      machineId: hostname(),
      executionLine: executionLine(),
      rootFile: this.#replaceable,
    };
    this.#unfinished = unfinished;
    if (unfinished) this.checkpoint(unfinished);
  }

  write(events: readonly RunEvent[]): void {
    for (const event of events) {
      const { type, test } = event;
      if (type === 'finished') this.#tree.add(test);
      else if (type === 'empty') this.#tree.addEmptyRun(test);
      else if (type === 'account') this.#addAccount(event.account);
      else continue;
      this.#upToDate = false;
    }
  }

  checkpoint(ending: TestResult | undefined): void {
    if (!this.#replaceable) return;
    replaceFile(this.#file, this.#line(ending));
    this.#upToDate = !ending;
  }

  end(): void {
    if (!this.#replaceable) {
      const destination = openDestination(this.#file);
      if (this.#sharedStream) destination.write('\n');
      destination.write(this.#line());
      destination.close();
    } else if (!this.#upToDate) {
      this.checkpoint(undefined);
    }
    if (this.#isTooLarge) warn(TOO_LARGE);
  }

  #addAccount(account: Account): void {
    this.#tree.accounts.set(account.id, account);
    if (this.#unfinished) this.checkpoint(this.#unfinished);
    this.#unfinished = undefined;
  }

  *#line(ending?: TestResult): Generator<string> {
    let [bytes, values] = [0, 0];
    this.#isTooLarge = false;
    for (const piece of this.#tree.line(this.#facts, ending)) {
      bytes += piece.length;
      if (!this.#isTooLarge) values += valuesIn(piece);
      this.#isTooLarge = bytes > MAX_HELD_BYTES || values > MAX_JSON_VALUES;
      yield piece;
    }
  }
}
