/** Steps between an input and a sink. */
import { warn } from '../../../shared/process/files.js';
import { attachedText, type RunEvent } from '../../../shared/model/events.js';
import { terminalText } from '../../../shared/model/text.js';
import { isDamage } from './damage.js';

export type Batches = AsyncIterable<readonly RunEvent[]>;

/** For the commands whose output would not show it. */
export async function* warnOfDamage(batches: Batches): Batches {
  for await (const events of batches) {
    for (const { type, test } of events) {
      if (type !== 'finished' || !isDamage(test)) continue;
      warn(terminalText(attachedText(test, 'traceback') ?? test.id).trimEnd());
    }
    yield events;
  }
}

/** Keeps the results, or if there are none, the listing. Python lists its tests before a run. */
export async function* resultsOrListing(batches: Batches): Batches {
  let listing: RunEvent[][] | undefined = [];
  for await (const events of batches) {
    const results = events.filter((event) => event.type === 'finished');
    if (results.some(({ test }) => !isDamage(test))) listing = undefined;
    listing?.push(events.filter(({ type }) => type === 'listed'));
    yield results;
  }
  yield* listing ?? [];
}
