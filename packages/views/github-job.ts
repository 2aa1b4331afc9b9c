/** What `--github` writes: the annotations, and the summary on the job's page. */
import { appendFileSync } from 'node:fs';
import type { Sink } from '../../shared/model/events.js';
import { warn, writeStderr } from '../../shared/process/files.js';
import { openDestination, type Destination } from '../../shared/sinks/destination.js';
import { GithubAnnotations } from './github.js';
import { MarkdownSummary } from './markdown/summary.js';

const STDERR: Destination = {
  write: (pieces) => writeStderr([...pieces].join('')),
  close: () => undefined,
};

/** Other commands of the step may have written to the file. */
function openSummary(file: string): Sink {
  return new MarkdownSummary({
    write: (pieces) => appendFileSync(file, `\n${[...pieces].join('')}`),
    close: () => undefined,
  });
}

/** Nothing is written before `end`. The totals are left to the view that shares stdout. */
export function openGithubJob(onStderr = false): Sink {
  const file = process.env.GITHUB_STEP_SUMMARY;
  if (!file) warn('--github writes no job summary, since GITHUB_STEP_SUMMARY is not set');
  const sinks = [
    new GithubAnnotations(onStderr ? STDERR : openDestination('-'), { totals: false }),
    ...(file ? [openSummary(file)] : []),
  ];
  return {
    write: (events) => sinks.forEach((sink) => sink.write(events)),
    end: () => sinks.forEach((sink) => sink.end()),
  };
}
