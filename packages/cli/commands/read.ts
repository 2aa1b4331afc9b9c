/** `show`, `ls` and `diff`. */
import type { Sink } from '../../../shared/model/events.js';
import { FAILED, PASSED } from './exit-status.js';
import { Baseline, DiffView } from '../output/terminal/diff.js';
import { IdList } from '../output/terminal/id-list.js';
import { openScreen } from '../output/terminal/screen.js';
import { ShowView } from '../output/terminal/show.js';
import { isDamage } from '../input/damage.js';
import { checkInputs, readFile } from '../input/files.js';
import { createFilter } from '../output/filter.js';
import type { FilterFlags, ListFlags } from '../output/flags.js';
import { resultsOrListing, warnOfDamage, type Batches } from '../input/stages.js';

async function pour(batches: Batches, sink: Sink): Promise<void> {
  for await (const events of batches) sink.write(events);
}

export async function show(files: readonly string[], flags: FilterFlags): Promise<void> {
  const filter = createFilter(flags);
  checkInputs(files);
  const screen = openScreen('-');
  const view = new ShowView(screen, filter);
  try {
    for (const file of files) await pour(readFile(file), view);
  } finally {
    screen.status(undefined);
  }
  view.end();
  process.exitCode = view.failed ? FAILED : PASSED;
}

export async function ls(files: readonly string[], flags: ListFlags): Promise<void> {
  const filter = createFilter(flags);
  // The tests that damage took away may have had any tag, id or text.
  const damageFilter = createFilter({ status: flags.status, notStatus: flags.notStatus });
  checkInputs(files);
  const screen = openScreen('-');
  const list = new IdList(screen, flags.times ?? false);
  for (const file of files) {
    const batches = warnOfDamage(readFile(file));
    for await (const events of filter || flags.times ? resultsOrListing(batches) : batches) {
      list.write(
        events.filter(({ type, test }) => {
          const applies = type === 'finished' && isDamage(test) ? damageFilter : filter;
          return applies?.(test) ?? true;
        }),
      );
      if (screen.abandoned) return;
    }
  }
  list.end();
}

export async function diff(older: string, newer: string): Promise<void> {
  checkInputs([older, newer]);
  const baseline = new Baseline();
  await pour(warnOfDamage(readFile(older)), baseline);
  const view = new DiffView(openScreen('-'), baseline);
  await pour(readFile(newer), view);
  view.end();
  process.exitCode = view.failed ? FAILED : PASSED;
}
