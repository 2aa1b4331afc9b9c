/** Follows a `--parallel` run. Mocha's own events there have no times, workers or unrun tests. */
import type Mocha from 'mocha';
import type { Run } from '../../../shared/index.js';
import { builtFile, relativeFile } from '../../../shared/toolkit.js';
import { onLostFile, type Config, type ParallelRunner } from '../internals.js';
import type { RecordingData, WorkerSettings } from '../protocol.js';
import { ROOT } from './options.js';
import { playRecording, RECORDING_EVENT } from './recording.js';

export function followWorkers(
  run: Run,
  runner: ParallelRunner,
  config: Config,
  settings: WorkerSettings,
): void {
  config.testwireWorker = settings;
  runner.workerReporter(builtFile('mocha-worker-reporter.js'));
  runner.on(RECORDING_EVENT, ({ file, worker, recording }: RecordingData) => {
    playRecording(recording, run, { file: relativeFile(ROOT, file) }, worker);
  });

  const reported = new Set<unknown>();
  onLostFile(runner, (file, error) => {
    reported.add(error);
    run.fail(error, { file: relativeFile(ROOT, file) });
  });
  runner.on('fail', (failed: Mocha.Runnable, error: unknown) => {
    // What comes from a worker is plain data, and is in its recording too.
    if (failed.parent === runner.suite && !reported.has(error)) run.fail(error);
  });
}
