/** What a worker tells the reporter once it has collected a file, and what it is told in return. */

export const MESSAGE_PREFIX = 'testwire:';

/** The key in a file's `meta` by which a worker says that it could not reach the reporter. */
export const UNREACHED = 'testwireUnreached';

export interface CollectedFile {
  /** Vitest's id of the file's task. */
  readonly id: string;
  /** The worker's slot in the pool. A browser has none. */
  readonly worker?: number;
}

export interface Instructions {
  /** Vitest's ids of the tests to leave out. */
  readonly unwanted: readonly string[];
  readonly ignoreObsoleteSnapshots: boolean;
}
