/** The reporter in each `--parallel` worker: Mocha's own, which also sends a recording. */
import { createRequire } from 'node:module';
import type Mocha from 'mocha';
import { loadInternal, type Config } from '../internals.js';
import type { RecordingData, WorkerSettings } from '../protocol.js';
import { Recorder, RECORDING_EVENT } from '../reporter/recording.js';
import { Translator } from '../reporter/translator.js';

type BufferedClass = new (
  runner: Mocha.Runner,
  config: Config,
) => { events: unknown[]; done(failures: number, send: unknown): void };

// The worker's own script belongs to the copy of Mocha that is running.
const packageFile = createRequire(process.argv[1] ?? import.meta.url).resolve('../../package.json');
const loaded = loadInternal(packageFile, 'nodejs/reporters/parallel-buffered');
const Buffered = ((loaded as { ParallelBuffered?: unknown }).ParallelBuffered ??
  loaded) as BufferedClass;

class WorkerReporter extends Buffered {
  readonly #recorder: Recorder;
  readonly #file: string;

  constructor(runner: Mocha.Runner, config: Config) {
    super(runner, config);
    const { capture, outputLimit } = config.testwireWorker as WorkerSettings;
    this.#recorder = new Recorder(outputLimit);
    [this.#file] = config.files as [string];
    new Translator(this.#recorder, runner, { capture });
  }

  override done(failures: number, send: unknown): void {
    const worker = process.env.MOCHA_WORKER_ID ?? `${process.pid}`;
    const data: RecordingData = { file: this.#file, worker, recording: String(this.#recorder) };
    this.events.push({ eventName: RECORDING_EVENT, data, serialize: () => undefined });
    super.done(failures, send);
  }
}

export { WorkerReporter as default, WorkerReporter as 'module.exports' };
