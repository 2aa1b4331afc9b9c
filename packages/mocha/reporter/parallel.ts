/** Follows a `--parallel` run. Mocha's own events there have no times, workers or unrun tests. */
import type Mocha from 'mocha';
import type { SelectingRun } from '../../../shared/driver/index.js';
import type { Outcome, Run } from '../../../shared/index.js';
import { builtFile } from '../../../shared/toolkit.js';
import {
  canReportFromWorkers,
  intercept,
  onLostFile,
  type Config,
  type ParallelRunner,
} from '../internals.js';
import type { RecordingData, WorkerSettings } from '../protocol.js';
import { outcomeOf } from './errors.js';
import { placeOfFile } from './places.js';
import { playRecording, RECORDING_EVENT } from './recording.js';

/** All that can be done with a Mocha whose workers cannot send recordings. */
function followPlainEvents(run: Run, runner: Mocha.Runner): void {
  const finish = (test: Mocha.Test, outcome: Outcome, errors?: unknown[]): void => {
    const place = { ...placeOfFile(test.file ?? ''), titles: test.titlePath() };
    run.declare(place).finish({ outcome, errors, duration: test.duration });
  };
  runner
    .on('pass', (test) => finish(test, 'passed'))
    .on('pending', (test) => finish(test, 'skipped'))
    .on('fail', (failed: Mocha.Test | Mocha.Hook, error: unknown) => {
      if (failed.type === 'test') finish(failed, outcomeOf(error), [error]);
      else if (failed.parent !== runner.suite) run.fail(error, {}, failed.title);
    });
}

export function followWorkers(
  run: SelectingRun,
  runner: ParallelRunner,
  settings: WorkerSettings,
): void {
  intercept(runner, 'run', (_, call, args) => {
    const { files, options } = args[1] as { files: string[]; options: Config };
    run.expectFiles(files.map(placeOfFile));
    args[1] = {
      files: files.filter((file) => run.wantsFile(placeOfFile(file))),
      options: { ...options, testwireWorker: settings },
    };
    return call();
  });

  if (canReportFromWorkers(runner)) {
    runner.workerReporter(builtFile('mocha-worker-reporter.js'));
    runner.on(RECORDING_EVENT, (data: RecordingData) => playRecording(run, data));
  } else {
    followPlainEvents(run, runner);
  }

  const reported = new Set<unknown>();
  onLostFile(runner, (file, error) => {
    reported.add(error);
    run.fail(error, placeOfFile(file));
  });
  runner.on('fail', (failed: Mocha.Runnable, error: unknown) => {
    // What comes from a worker is plain data, and is in its recording too.
    if (failed.parent === runner.suite && !reported.has(error)) run.fail(error);
  });
}
