/** What we read of node:test's events. Which fields are there depends on the event and on Node. */
export interface Data extends Partial<Record<'skip' | 'todo' | 'expectFailure', string | boolean>> {
  readonly name: string;
  readonly nesting: number;
  /** Where the test is declared, which may be a helper of the file that is running. */
  readonly file?: string;
  readonly line?: number;
  readonly column?: number;
  readonly message: string;
  readonly details: { duration_ms: number; type?: string; error?: Failure };
  // Node 20 has none of the rest, and Node 22 only the first.
  readonly type?: 'test' | 'suite';
  readonly entryFile?: string;
  readonly testId?: number;
  /** With those of the suites around it. */
  readonly tags?: readonly string[];
}

/** Node puts what it says of a whole file at the start of that file, or nowhere. */
export const isOfWholeFile = ({ file, line, column }: Data): boolean =>
  !file || (line === 1 && column === 1);

/** The events that a report is made from. */
export const EVENT_TYPES = [
  ...['enqueue', 'dequeue', 'complete', 'start', 'pass', 'fail'],
  ...['diagnostic', 'log', 'stdout', 'stderr', 'coverage', 'summary'],
].map((name) => `test:${name}`);

type Failure = Error & { failureType?: string; exitCode?: number; signal?: string };
