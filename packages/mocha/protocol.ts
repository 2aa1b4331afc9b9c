/** What the main process and its `--parallel` workers tell each other. */

export interface WorkerSettings {
  readonly capture: boolean;
  readonly outputLimit: number;
}

export interface RecordingData {
  readonly file: string;
  readonly worker: string;
  /** Milliseconds, from when the file began to load. */
  readonly duration: number;
  readonly recording: string;
}
