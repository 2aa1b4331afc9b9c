/** `testwire/reports`: reads and merges reports as the reading commands do. See docs/api.md. */
import { isFailure, type TestResult } from '../../shared/model/events.js';
import { UsageError } from '../../shared/model/usage-error.js';
import { checkInputs } from './read/files.js';
import type { Batches } from './read/stages.js';
import { Merge } from './settle/merge.js';
import { verdictOf, type Verdict } from './settle/verdict.js';

export type { Attachment, Status } from '../../shared/model/events.js';
export type { Verdict };

const FIELDS = [
  'id',
  'route',
  'place',
  'status',
  'detail',
  'entry',
  'flaky',
  'tags',
  'start',
  'stop',
  'attempts',
  'attachments',
] as const satisfies (keyof TestResult)[];

export type Result = Pick<TestResult, (typeof FIELDS)[number]>;

/** The flags of the reading commands that have these names. */
export interface ReadOptions {
  readonly latest?: boolean;
  readonly complete?: boolean;
  /** The path of a list of known failures. */
  readonly known?: string;
}

export interface Report extends AsyncIterable<Result> {
  /** What `testwire show` says. It reads the files, unless a loop has read them to the end. */
  verdict(): Promise<Verdict>;
  /** @internal Every event, for the commands. `read` gives those of one file. */
  batches(read?: (file: string) => Batches): Batches;
  /** @internal Why the shards or parts that were read do not add up, if that is a failure. */
  readonly fault: string | undefined;
  /** @internal Warns of the `fault`, and returns whether there is one. */
  warnOfFault(): boolean;
}

/** Results share some of their parts, so none may be changed. */
function frozen<Value>(value: Value): Value {
  if (typeof value !== 'object' || value === null || ArrayBuffer.isView(value)) return value;
  Object.values(value).forEach(frozen);
  return Object.freeze(value);
}

function published(test: TestResult): Result {
  const fields = FIELDS.filter((key) => test[key] !== undefined).map((key) => [key, test[key]]);
  return frozen(Object.fromEntries(fields) as Result);
}

/** Throws at once if a file is missing. `-` is stdin, which can be read only once. */
export function readReport(files: string | readonly string[], options: ReadOptions = {}): Report {
  const paths = [files].flat();
  // A pattern that matched nothing must not pass for a run without tests.
  if (paths.length === 0) throw new UsageError('readReport needs at least one file');
  const canRepeat = checkInputs(paths).every((stats, at) => stats.isFile() && paths[at] !== '-');
  const merge = new Merge(paths, options);
  let verdict: Verdict | undefined;
  let hasBegun = false;

  async function* batches(read?: (file: string) => Batches): Batches {
    if (hasBegun && !canRepeat) throw new UsageError('stdin or a pipe can be read only once');
    hasBegun = true;
    const counts = { tests: 0, failed: 0, skipped: 0 };
    for await (const events of merge.batches(read)) {
      for (const { type, test } of events) {
        if (type !== 'finished') continue;
        counts.tests++;
        if (isFailure(test.status)) counts.failed++;
        else if (test.status === 'skip') counts.skipped++;
      }
      yield events;
    }
    verdict = verdictOf(counts);
  }

  return {
    batches,
    get fault() {
      return merge.fault;
    },
    warnOfFault: () => merge.warnOfFault(),
    async *[Symbol.asyncIterator]() {
      for await (const events of batches()) {
        for (const { type, test } of events) if (type === 'finished') yield published(test);
      }
    },
    async verdict() {
      const unread = verdict ? undefined : batches()[Symbol.asyncIterator]();
      while (!verdict) await unread?.next();
      return verdict;
    },
  };
}
