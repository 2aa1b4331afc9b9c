/** An entry of `errors`. Any other keys may be added. */
export interface BrytonError {
  [key: string]: unknown;
  id?: string;
  message?: string;
  file?: string;
  line?: number;
}

/** The result of a script, of a part of one, or of a directory. Any other keys may be added. */
export interface BrytonResult {
  [key: string]: unknown;
  success?: boolean;
  file?: { path: string; dir?: boolean };
  errors?: BrytonError[];
  nested?: BrytonResult[];
}

export interface RunnerOptions {
  /** How many scripts run at once. The default is 1, since scripts may share state. */
  readonly jobs?: number;
  /** In seconds. A script that takes longer is ended with all that it started, and fails. */
  readonly timeout?: number;
  /** Ends the running scripts, starts no more, and rejects the run. */
  readonly signal?: AbortSignal;
  /** Called after each script, in the order of the tree, and awaited. `path` is as `./a/b`. */
  readonly onFile?: (path: string, result: BrytonResult) => unknown;
}
