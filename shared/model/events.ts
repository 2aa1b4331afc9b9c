/** The one model of a test run. Adapters and readers produce it; every output consumes it. */
import type { Account } from './account.js';

/** The last token of the id of a failure outside any test. */
export const ERROR_TOKEN = '__error__';

/** Where a test, suite or file stands in a run. */
export interface Place {
  readonly project?: string;
  /** The path from the root, with `/`. */
  readonly file?: string;
  /** The titles of the suites, outermost first, and for a test its own title. */
  readonly titles?: readonly string[];
  /** Tells apart tests that share an id, such as one test in two browsers. */
  readonly route?: string;
  /** The line of `file` on which the test is declared, counted from 1. */
  readonly line?: number;
}

/** A place as the core reports it, which tells it from those of other runs. */
export interface ReportedPlace extends Place {
  /** What every id of its run starts with. */
  readonly prefix?: string;
  /** The run's root, from the working directory, if it lies below that. Paths start there. */
  readonly folder?: string;
}

/** One of `count` runs that together make up a suite. `index` counts from 1. */
export interface Share {
  readonly index: number;
  readonly count: number;
}

/** A share that `--split` made. Parts fit together only if their `plan` is the same. */
export interface Part extends Share {
  readonly plan: string;
}

/** The whole time of a file, with loading and hooks. Under Karma, that of an outermost suite. */
export interface ScopeTime extends Pick<Place, 'project' | 'file' | 'titles'> {
  /** Milliseconds. */
  readonly duration: number;
}

export interface TestIdentity {
  readonly id: string;
  readonly route?: string;
  /** Unknown for a test read from a stream that does not carry it. */
  readonly place?: ReportedPlace;
}

export type Status = 'success' | 'fail' | 'skip' | 'xfail' | 'uxsuccess';

/** What more there is to say of a status. */
export type Detail = 'timeout' | 'interrupted' | 'unexpected-pass' | 'todo' | 'not-run' | 'known';

/** What a result stands for, if that is no test. */
export type Entry =
  /** A file or a suite, outside its tests. */
  | 'scope'
  /** A run or a command as a whole. */
  | 'run'
  /** Input that could not be read. */
  | 'damage'
  /** Shards or parts that do not add up. */
  | 'incomplete'
  /** Work that the accounts leave open. Each merge works it out anew. */
  | 'gap';

export type Attachment = {
  readonly name: string;
  /** Which of the earlier attempts left it, counted from 1. Absent for the last. */
  readonly attempt?: number;
} & ({ readonly text: string } | { readonly bytes: Uint8Array; readonly mimeType: string });

export interface TestError {
  /** The kind of error, such as `AssertionError`. */
  readonly id: string;
  readonly message: string;
  /** The whole account: message, diff, stack and causes. */
  readonly text: string;
  readonly file?: string;
  readonly line?: number;
  /** The name of an attachment that `text` holds already. */
  readonly quotes?: string;
  /** For a fault of testwire's own, what it has to say. */
  readonly ownWords?: string;
}

/** Times are milliseconds since 1970. They are absent only if a stream that was read has none. */
export interface TestStart extends TestIdentity {
  /** The user's own, and the lane. They decide nothing. */
  readonly tags: readonly string[];
  readonly start?: number;
  /** Which of the framework's shards the run was. */
  readonly shard?: Share;
  readonly part?: Part;
}

/** Its errors are in the attachment `traceback` that has its number. */
export interface EarlierAttempt {
  readonly status: Status;
  readonly start?: number;
  readonly stop?: number;
  /** Its `worker-N` tag, if that is not the last attempt's. */
  readonly lane?: string;
}

export interface TestResult extends TestStart {
  readonly status: Status;
  readonly detail?: Detail;
  readonly entry?: Entry;
  /** It failed in an earlier attempt, and not in the last. */
  readonly flaky?: boolean;
  /** A failure that no rerun may clear, such as one that wrote the baseline it lacked. */
  readonly lasting?: boolean;
  /** It was read from JUnit XML or TAP, which cannot say what shard or part a run was. */
  readonly foreign?: boolean;
  readonly stop?: number;
  readonly attachments: readonly Attachment[];
  /** The errors behind the `traceback` attachment, where they are known one by one. */
  readonly errors?: readonly TestError[];
  readonly attempts?: readonly EarlierAttempt[];
  /** Times of files that are over. They ride on a result, since subunit has no other room. */
  readonly timings?: readonly ScopeTime[];
  /** What a Bryton script printed, so that its nested results and custom keys survive. */
  readonly verdict?: Readonly<Record<string, unknown>>;
  /** In a draft: which of `errors` only guesses at how the process will die, and how it opens. */
  readonly guess?: { readonly error: number; readonly opening: string };
}

export type TestEvent =
  | { readonly type: 'listed'; readonly test: TestIdentity }
  | { readonly type: 'started'; readonly test: TestStart }
  /** A result that may yet be replaced, and stands if the run dies first. */
  | { readonly type: 'drafted'; readonly test: TestResult }
  /** Takes back a start or a draft. */
  | { readonly type: 'withdrawn'; readonly test: TestIdentity }
  | { readonly type: 'finished'; readonly test: TestResult }
  /** A healthy run had no tests. `test` is no test, but says which run that was. */
  | { readonly type: 'empty'; readonly test: TestStart };

export type RunEvent =
  | TestEvent
  /** Replaces any earlier account with the same `id`. Only subunit and Bryton keep it. */
  | { readonly type: 'account'; readonly account: Account; readonly test?: undefined }
  /** A sentence that every view shows beside its verdict, such as which tasks came from a cache. */
  | { readonly type: 'note'; readonly text: string; readonly test?: undefined };

/** A consumer of events: a file, a pipe, a view or a converter. */
export interface Sink {
  write(events: readonly RunEvent[]): void;
  /**
   * The tests are over, but the process may still fail. A sink that can take back what it wrote
   * shows a complete report now, ending with the run's own entry if there is one.
   */
  checkpoint?(ending: TestResult | undefined): void;
  /** Comes in place of `end` after a call has thrown. */
  abandon?(): void;
  end(): void;
}

/** An unexpected pass fails the run in every framework, whichever status reports it. */
export function isFailure(status: Status): boolean {
  return status === 'fail' || status === 'uxsuccess';
}

/** Unique within a run. */
export function keyOf(test: TestIdentity): string {
  return test.route === undefined ? test.id : `${test.route}\0${test.id}`;
}

/** Whether it stands for results that the input lacks. No filter takes it away. */
export function isAboutInput({ entry }: TestResult): boolean {
  return entry === 'damage' || entry === 'incomplete' || entry === 'gap';
}

/** The text that the last attempt has under this name. */
export function attachedText(result: TestResult, name: string): string | undefined {
  const attachment = result.attachments.find((x) => x.name === name && !x.attempt);
  return attachment && 'text' in attachment ? attachment.text : undefined;
}

export function tracebackIn(result: TestResult): string {
  return attachedText(result, 'traceback') ?? '';
}

export interface Output {
  /** For messages: a path, or `-`. */
  readonly target: string;
  /** `unfinished` is the failure that stands for the run until it ends. */
  open(unfinished: TestResult): Sink;
}

export function joinErrors(errors: readonly TestError[]): string {
  return `${errors.map((error) => error.text).join('\n\n')}\n`;
}

export function tracebackOf(errors: readonly TestError[]): Attachment[] {
  return errors.length > 0 ? [{ name: 'traceback', text: joinErrors(errors) }] : [];
}

/** stackviz leaves out what took no time, so whatever ran lasts at least a microsecond. */
export function stopAfter(start: number, stop = start): number {
  return Math.max(stop, (Math.round(start * 1000) + 1) / 1000);
}
