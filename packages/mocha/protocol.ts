/** What the main process and its `--parallel` workers tell each other. */

export interface WorkerSettings {
  readonly capture: boolean;
  readonly outputLimit: number;
}

export interface RecordingData {
  readonly file: string;
  readonly worker: string;
  readonly recording: string;
}
