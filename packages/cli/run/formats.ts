import type { Sink, TestResult } from '../../../shared/run/events.js';
import { BrytonReport } from '../../../shared/sinks/bryton-report.js';
import { openSubunit } from '../../../shared/sinks/outputs.js';
import type { Format } from './request.js';

/** Opens the output of a run. `target` is a path, or `-` for stdout. */
export function openFormat(format: Format, target: string, unfinished: TestResult): Sink {
  const buildId = process.env.TESTWIRE_BUILD_ID || undefined;
  return format === 'bryton'
    ? new BrytonReport(target, { buildId, unfinished })
    : openSubunit(target, unfinished);
}
