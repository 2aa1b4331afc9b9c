/** Steps between an input and a sink. */
import { warn } from '../../../shared/process/files.js';
import { attachedText, type RunEvent, type TestStart } from '../../../shared/model/events.js';
import { terminalText } from '../../../shared/model/text.js';
import { emptyRunId } from '../../../shared/model/unfinished.js';

export type Batches = AsyncIterable<readonly RunEvent[]>;

/** Says that a run has no tests: the one that `member` belonged to, if it is given. */
export function emptyRun(member?: TestStart): RunEvent {
  const { place: { prefix, folder } = {}, start = Date.now(), shard, part } = member ?? {};
  const id = emptyRunId('testwire');
  return { type: 'empty', test: { id, place: { prefix, folder }, tags: [], start, shard, part } };
}

/** For the commands whose output would not show it. */
export async function* warnOfDamage(batches: Batches): Batches {
  for await (const events of batches) {
    for (const { type, test } of events) {
      if (type !== 'finished' || test.entry !== 'damage') continue;
      warn(terminalText(attachedText(test, 'traceback') ?? test.id).trimEnd());
    }
    yield events;
  }
}

/** Keeps the results, or if there are none, the listing. Python lists its tests before a run. */
export async function* resultsOrListing(batches: Batches): Batches {
  let listing: RunEvent[][] | undefined = [];
  for await (const events of batches) {
    const results = events.filter(({ type }) => type !== 'listed' && type !== 'started');
    if (results.some(({ type, test }) => type === 'finished' && test.entry !== 'damage'))
      listing = undefined;
    listing?.push(events.filter(({ type }) => type === 'listed'));
    yield results;
  }
  yield* listing ?? [];
}
