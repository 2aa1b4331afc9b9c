/** Several inputs as one run. */
import { warn } from '../../../shared/process/files.js';
import { readFile } from '../read/files.js';
import { Latest } from './latest.js';
import { Shares } from './shares.js';
import type { Batches } from '../read/stages.js';

export interface MergeFlags {
  readonly latest?: boolean;
  readonly complete?: boolean;
  /** The path of a list of known failures. */
  readonly known?: string;
}

export class Merge {
  /** Why the shards or parts do not add up, if that is a failure. Known once all is read. */
  fault: string | undefined;

  readonly #files: readonly string[];
  readonly #flags: MergeFlags;

  constructor(files: readonly string[], flags: MergeFlags) {
    this.#files = files;
    this.#flags = flags;
  }

  /** `read` gives the events of one input. A `fault` comes last, as a failure of its own. */
  async *batches(read: (file: string) => Batches = readFile): Batches {
    const shares = new Shares();
    const latest = this.#flags.latest ? new Latest() : undefined;
    for (const [index, file] of this.#files.entries()) {
      for await (const events of read(file)) {
        shares.note(events);
        yield latest?.take(events, index) ?? events;
      }
    }
    if (latest) yield* latest.batches();

    const fault = shares.judge(this.#flags.complete ?? false);
    this.fault = fault?.text;
    if (fault?.entry) yield [{ type: 'finished', test: fault.entry }];
  }

  /** For the commands whose output would not show it. Returns whether there is one. */
  warnOfFault(): boolean {
    if (this.fault) warn(this.fault.trimEnd());
    return this.fault !== undefined;
  }
}
