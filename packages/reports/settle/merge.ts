/** Several inputs as one run. */
import { statSync } from 'node:fs';
import { warn } from '../../../shared/process/files.js';
import { readFile } from '../read/files.js';
import { readKnownList } from '../read/known-list.js';
import type { Batches } from '../read/stages.js';
import { Judge } from './judge.js';
import { latestResults } from './latest.js';
import { Shares } from './shares.js';
import type { Input } from './survey.js';

export interface MergeFlags {
  readonly latest?: boolean;
  readonly complete?: boolean;
  /** The path of a list of known failures. */
  readonly known?: string;
}

/** `read` gives the events of one file. Only a regular file can be read twice. */
export function inputOf(file: string, read: (file: string) => Batches = readFile): Input {
  const isRegular = file !== '-' && statSync(file, { throwIfNoEntry: false })?.isFile();
  return { read: () => read(file), peek: isRegular ? () => readFile(file) : undefined };
}

async function* oneAfterAnother(inputs: readonly Input[]): Batches {
  for (const input of inputs) yield* input.read();
}

function notedBy(shares: Shares, input: Input): Input {
  return {
    peek: input.peek,
    async *read() {
      for await (const events of input.read()) {
        shares.note(events);
        yield events;
      }
      shares.endInput();
    },
  };
}

export class Merge {
  /** Why the shards or parts do not add up, if that is a failure. Known once all is read. */
  fault: string | undefined;

  readonly #sources: readonly (string | Input)[];
  readonly #flags: MergeFlags;

  /** A string is the path of a file, or `-`. */
  constructor(sources: readonly (string | Input)[], flags: MergeFlags) {
    this.#sources = sources;
    this.#flags = flags;
  }

  /** `read` gives the events of one file. What is missing comes last, as a failure of its own. */
  async *batches(read?: (file: string) => Batches): Batches {
    const { latest, complete = false, known: list } = this.#flags;
    const known = list === undefined ? undefined : readKnownList(list);
    const judge = new Judge({ latest, known, remedy: known ? 'known' : 'rerun' });
    const shares = new Shares();
    const inputs = this.#sources.map((x) =>
      notedBy(shares, typeof x === 'string' ? inputOf(x, read) : x),
    );
    for await (const events of latest ? latestResults(inputs) : oneAfterAnother(inputs)) {
      yield judge.take(events);
    }

    const fault = shares.judge(complete);
    this.fault = fault?.text;
    if (fault?.entry) yield judge.take([{ type: 'finished', test: fault.entry }]);
    yield judge.end(shares.areAllThere);
  }

  /** For the commands whose output would not show it. Returns whether there is one. */
  warnOfFault(): boolean {
    if (this.fault) warn(this.fault.trimEnd());
    return this.fault !== undefined;
  }
}
