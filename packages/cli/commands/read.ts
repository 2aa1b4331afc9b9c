/** `show` and `ls`. */
import { isAboutInput } from '../../../shared/model/events.js';
import { readFile } from '../../reports/read/files.js';
import { readReport } from '../../reports/index.js';
import { resultsOrListing, warnOfDamage, type Batches } from '../../reports/read/stages.js';
import { createFilter } from '../../views/filter.js';
import type { ListFlags, ShowFlags } from './read-options.js';
import { IdList } from '../../views/terminal/id-list.js';
import { openScreen } from '../../views/terminal/screen.js';
import { ShowView } from '../../views/terminal/show.js';
import { FAILED, PASSED } from './exit-status.js';
import { keepHeapSmall } from './heap.js';

export async function show(files: readonly string[], flags: ShowFlags): Promise<void> {
  const filter = createFilter(flags);
  if (flags.latest) keepHeapSmall();
  const report = readReport(files, flags);
  const screen = openScreen('-');
  const view = new ShowView(screen, filter, { everyTest: !!flags.id, whole: flags.attachments });
  try {
    for await (const events of report.batches()) view.write(events);
  } finally {
    screen.status(undefined);
  }
  view.end();
  process.exitCode = (await report.verdict()) === 'failed' ? FAILED : PASSED;
}

export async function ls(files: readonly string[], flags: ListFlags): Promise<void> {
  const filter = createFilter(flags);
  // The tests that are lost may have had any tag, id or text.
  const lossFilter = createFilter({ status: flags.status, notStatus: flags.notStatus });
  if (flags.latest) keepHeapSmall();
  const report = readReport(files, flags);
  const screen = openScreen('-', { exact: true });
  const list = new IdList(screen, flags.times ?? false);
  const read = (file: string): Batches => {
    const batches = warnOfDamage(readFile(file));
    return filter || flags.times ? resultsOrListing(batches) : batches;
  };
  for await (const events of report.batches(read)) {
    list.write(
      events.filter(({ type, test }) => {
        const applies = type === 'finished' && isAboutInput(test) ? lossFilter : filter;
        return test !== undefined && (applies?.(test) ?? true);
      }),
    );
    if (screen.abandoned && !flags.complete) return;
  }
  list.end();
  if (report.warnOfFault()) process.exitCode = FAILED;
}
