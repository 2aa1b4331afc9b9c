/** The reporter in each `--parallel` worker: Mocha's own, which also sends a recording. */
import type Mocha from 'mocha';
import { startClock } from '../../../shared/portable.js';
import { bufferedReporter, intercept, running, type Config } from '../internals.js';
import type { RecordingData, WorkerSettings } from '../protocol.js';
import { watchLoading } from '../reporter/loading.js';
import { Recorder, RECORDING_EVENT } from '../reporter/recording.js';
import { Translator } from '../reporter/translator.js';

const now = startClock();
const loadingBegan = new WeakMap<Mocha.Suite, number>();

intercept(running().Mocha.prototype, 'loadFilesAsync', ({ suite }, call) => {
  loadingBegan.set(suite, now());
  watchLoading(suite);
  return call();
});

class WorkerReporter extends bufferedReporter() {
  readonly #recorder: Recorder;
  readonly #file: string;
  readonly #began: number;

  constructor(runner: Mocha.Runner, config: Config) {
    super(runner, config);
    const { capture, outputLimit } = config.testwireWorker as WorkerSettings;
    this.#recorder = new Recorder(outputLimit);
    [this.#file] = config.files as [string];
    this.#began = loadingBegan.get(runner.suite) ?? now();
    new Translator(this.#recorder, runner, { capture, delayed: config.delay });
  }

  override done(failures: number, send: unknown): void {
    const data: RecordingData = {
      file: this.#file,
      worker: process.env.MOCHA_WORKER_ID ?? `${process.pid}`,
      duration: now() - this.#began,
      recording: String(this.#recorder),
    };
    this.events.push({ eventName: RECORDING_EVENT, data, serialize: () => undefined });
    super.done(failures, send);
  }
}

export { WorkerReporter as default, WorkerReporter as 'module.exports' };
