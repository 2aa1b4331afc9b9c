/** The one model of a test run. Adapters and readers produce it; every output consumes it. */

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
}

export interface TestIdentity {
  readonly id: string;
  readonly route?: string;
  /** Unknown for a test read from a subunit stream. */
  readonly place?: Place;
}

export type Status = 'success' | 'fail' | 'skip' | 'xfail' | 'uxsuccess';

export type Attachment =
  | { readonly name: string; readonly text: string }
  | { readonly name: string; readonly bytes: Uint8Array; readonly mimeType: string };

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
  readonly tags: readonly string[];
  readonly start?: number;
}

export interface TestResult extends TestStart {
  readonly status: Status;
  readonly stop?: number;
  readonly attachments: readonly Attachment[];
  /** The errors behind the `traceback` attachment, where they are known one by one. */
  readonly errors?: readonly TestError[];
  /** What a Bryton script printed, so that its nested results and custom keys survive. */
  readonly verdict?: Readonly<Record<string, unknown>>;
  /** In a draft: which of `errors` only guesses at how the process will die, and how it opens. */
  readonly guess?: { readonly error: number; readonly opening: string };
}

export type RunEvent =
  | { readonly type: 'listed'; readonly test: TestIdentity }
  | { readonly type: 'started'; readonly test: TestStart }
  /** A result that may yet be replaced, and stands if the run dies first. */
  | { readonly type: 'drafted'; readonly test: TestResult }
  /** Takes back a start or a draft. */
  | { readonly type: 'withdrawn'; readonly test: TestIdentity }
  | { readonly type: 'finished'; readonly test: TestResult };

/** A consumer of events: a file, a pipe, a view or a converter. */
export interface Sink {
  write(events: readonly RunEvent[]): void;
  /**
   * The tests are over, but the process may still fail. A sink that can take back what it wrote
   * shows a complete report now, ending with the run's own entry if there is one.
   */
  checkpoint?(ending: TestResult | undefined): void;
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

export function attachedText(result: TestResult, name: string): string | undefined {
  const attachment = result.attachments.find((candidate) => candidate.name === name);
  return attachment && 'text' in attachment ? attachment.text : undefined;
}

export interface Output {
  /** For messages: a path, or `-`. */
  readonly target: string;
  /** `unfinished` is the failure that stands for the run until it ends. */
  open(unfinished: TestResult): Sink;
}

export function tracebackOf(errors: readonly TestError[], name = 'traceback'): Attachment[] {
  const text = `${errors.map((error) => error.text).join('\n\n')}\n`;
  return errors.length > 0 ? [{ name, text }] : [];
}
