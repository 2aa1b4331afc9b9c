/** What a worker asks the driver once it has collected a file, and what it is told. */

export const QUESTION_PREFIX = 'testwire:';

export interface Question {
  readonly moduleId: string;
  /** The worker's slot in the pool. A browser has none. */
  readonly worker?: number;
}

export interface Answer {
  /** Vitest's ids of the tests to leave out. */
  readonly unwanted: readonly string[];
  readonly ignoreObsoleteSnapshots: boolean;
}
