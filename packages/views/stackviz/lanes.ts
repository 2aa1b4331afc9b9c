/**
 * Lays results out for stackviz's timeline. It needs lanes from 0 without gaps, drops what took no
 * time, and paints tests that overlap in a lane over each other.
 */
import { isFailure, type TestResult } from '../../../shared/model/events.js';
import { isWorkerTag } from '../../../shared/model/tags.js';

/** Frameworks round to milliseconds, so this much overlap means nothing. In microseconds. */
const ROUNDING = 1000;
/** A failure outside tests takes no time. It is drawn this wide, as a share of the run. */
const ERROR_WIDTH = 1 / 40;

export interface Bar {
  readonly result: TestResult;
  readonly lane: number;
  readonly start: number;
  readonly stop: number;
}

interface Lane {
  readonly number: number;
  /** When its last test stopped, and where that test's bar ends. */
  busyUntil: number;
  drawnUntil: number;
}

const isError = ({ entry, status }: TestResult): boolean => !!entry && isFailure(status);

function inMicroseconds(result: TestResult): { result: TestResult; start: number; stop: number } {
  const start = Math.round((result.start ?? 0) * 1000);
  return { result, start, stop: Math.max(start, Math.round((result.stop ?? 0) * 1000)) };
}

export function layOut(results: readonly TestResult[]): Bar[] {
  const spans = results.map(inMicroseconds).sort((a, b) => a.start - b.start);
  const [first, last] = [spans[0]?.start ?? 0, spans.reduce((end, x) => Math.max(end, x.stop), 0)];
  const errorWidth = Math.max(2 * ROUNDING, Math.round((last - first) * ERROR_WIDTH));
  const lanesByWorker = new Map<string, Lane[]>();
  let laneCount = 0;

  return spans.map(({ result, start, stop }) => {
    const worker = isError(result) ? 'errors' : `${result.route} ${result.tags.find(isWorkerTag)}`;
    const lanes = lanesByWorker.get(worker) ?? [];
    lanesByWorker.set(worker, lanes);
    const isInstant = isError(result) || stop - start < ROUNDING;
    let lane = lanes.find(({ busyUntil }) => isInstant || busyUntil <= start + ROUNDING);
    if (!lane) lanes.push((lane = { number: laneCount++, busyUntil: 0, drawnUntil: 0 }));

    const from = Math.max(start, lane.drawnUntil);
    lane.drawnUntil = isError(result) ? from + errorWidth : Math.max(stop, from + 1);
    lane.busyUntil = Math.max(lane.busyUntil, stop);
    return { result, lane: lane.number, start: from / 1000, stop: lane.drawnUntil / 1000 };
  });
}
