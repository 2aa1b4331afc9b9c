/** What `--rerun` takes from the reports of earlier runs. */
import { UsageError } from '../../../shared/model/usage-error.js';
import { checkInputs, nameOf, readFile } from '../read/files.js';
import type { Batches } from '../read/stages.js';
import { latestResults } from './latest.js';
import { inputOf } from './merge.js';
import { Unsettled } from './unsettled.js';

async function* results(file: string): Batches {
  let isReport = false;
  for await (const events of readFile(file)) {
    isReport ||= events.some(({ type }) => type !== 'listed');
    yield events;
  }
  if (!isReport) throw new UsageError(`cannot rerun ${nameOf(file)}: it holds no results`);
}

export async function readUnsettled(files: readonly string[]): Promise<Unsettled> {
  checkInputs(files);
  const unsettled = new Unsettled();
  for await (const events of latestResults(files.map((file) => inputOf(file, results)))) {
    unsettled.take(events);
  }
  return unsettled;
}
