import { hostname } from 'node:os';
import { brytonLine } from '../bryton/serialize.js';
import { brytonTree, type RunFacts } from '../bryton/tree.js';
import { isAppendOnly, replaceFile } from '../process/files.js';
import type { RunEvent, Sink, TestResult } from '../model/events.js';
import { openDestination } from './destination.js';

export interface BrytonReportOptions {
  readonly buildId?: string;
  /** What a file holds until the run ends. */
  readonly unfinished?: TestResult;
  /** Others write to the same stream, and may have left their last line open. */
  readonly sharedStream?: boolean;
}

function shellWord(word: string): string {
  return /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`;
}

/** Collects the results, and writes them as one line of JSON: atomically, if to a file. */
export class BrytonReport implements Sink {
  readonly #file: string;
  readonly #replaceable: boolean;
  readonly #sharedStream: boolean;
  readonly #facts: RunFacts;
  readonly #results: TestResult[] = [];
  #upToDate = false;

  constructor(file: string, { buildId, unfinished, sharedStream }: BrytonReportOptions = {}) {
    this.#file = file;
    this.#replaceable = file !== '-' && !isAppendOnly(file);
    this.#sharedStream = sharedStream ?? false;
    this.#facts = {
      jobId: crypto.randomUUID(),
      buildId,
      machineId: hostname(),
      executionLine: process.argv.map(shellWord).join(' '),
      rootFile: this.#replaceable,
    };
    if (unfinished) this.checkpoint(unfinished);
  }

  write(events: readonly RunEvent[]): void {
    for (const { type, test } of events) {
      if (type !== 'finished') continue;
      this.#results.push(test);
      this.#upToDate = false;
    }
  }

  checkpoint(ending: TestResult | undefined): void {
    if (!this.#replaceable) return;
    const results = ending ? [...this.#results, ending] : this.#results;
    replaceFile(this.#file, brytonLine(brytonTree(results, this.#facts)));
    this.#upToDate = !ending;
  }

  end(): void {
    if (this.#replaceable) {
      if (!this.#upToDate) this.checkpoint(undefined);
      return;
    }
    const destination = openDestination(this.#file);
    if (this.#sharedStream) destination.write('\n');
    destination.write(brytonLine(brytonTree(this.#results, this.#facts)));
    destination.close();
  }
}
