/** `testwire convert`. */
import { isatty } from 'node:tty';
import { STDOUT, warn } from '../../../shared/process/files.js';
import { isFailure, type RunEvent, type Sink } from '../../../shared/model/events.js';
import { runErrorId, runFailure } from '../../../shared/model/unfinished.js';
import { UsageError } from '../../../shared/model/usage-error.js';
import { isDamage } from '../input/damage.js';
import { causeOf, checkInputs, nameOf, readFile } from '../input/files.js';
import { createFilter } from '../output/filter.js';
import type { ConvertFlags } from '../output/flags.js';
import { openReport } from '../output/formats.js';
import { resultsOrListing, warnOfDamage, type Batches } from '../input/stages.js';
import { count } from '../output/describe.js';
import { isBrokenPipe } from '../output/terminal/screen.js';
import { checkOutput, replacing } from '../output/replace-file.js';
import { fillingTimes, ownLanes, retagging } from '../output/rewrite.js';

async function* merge(files: readonly string[], flags: ConvertFlags): Batches {
  const filter = createFilter(flags) ?? (() => true);
  const retag = retagging(flags);
  const fillTimes = flags.to === 'subunit' ? fillingTimes() : undefined;
  const takenLanes = new Set<string>();
  const failures = { kept: 0, dropped: 0 };

  for (const file of files) {
    const relane = ownLanes(takenLanes);
    for await (const events of resultsOrListing(warnOfDamage(readFile(file)))) {
      const kept: RunEvent[] = [];
      for (const event of events) {
        if (event.type !== 'finished') {
          if (flags.to !== 'subunit') {
            const listing = `${nameOf(file)} lists tests but has no results`;
            throw new UsageError(`${listing}, and ${flags.to} cannot hold a listing`);
          }
          if (filter(event.test)) kept.push(event);
          continue;
        }
        const keep = filter(event.test) || isDamage(event.test);
        if (isFailure(event.test.status)) failures[keep ? 'kept' : 'dropped']++;
        if (!keep) continue;
        const test = retag(relane(event.test));
        kept.push({ type: 'finished', test: fillTimes?.(test) ?? test });
      }
      if (kept.length > 0) yield kept;
    }
  }
  if (failures.dropped > 0 && failures.kept === 0) {
    warn(`the output passes, but the filters left out ${count(failures.dropped, 'failure')}`);
  }
}

async function pour(batches: Batches, sink: Sink): Promise<void> {
  let started = false;
  try {
    for await (const events of batches) {
      sink.write(events);
      started = true;
    }
  } catch (error) {
    // What has gone down a pipe cannot be taken back, and must not be taken for the whole.
    if (started && !isBrokenPipe(error)) {
      const entry = { id: runErrorId('testwire'), tags: [], start: Date.now() };
      sink.write([{ type: 'finished', test: runFailure(entry, causeOf(error)) }]);
    }
    throw error;
  }
  sink.end();
}

export async function convert(files: readonly string[], flags: ConvertFlags): Promise<void> {
  const { to, out: target = '-' } = flags;
  if (target === '') throw new UsageError('--out takes the path of a file');
  if (target === '-' && to === 'subunit' && isatty(STDOUT)) {
    throw new UsageError('subunit v2 is binary. Name a file with --out, or pipe it.');
  }
  const title = files.map(nameOf).join(', ');
  try {
    checkOutput(target, checkInputs(files));
    await replacing(target, (path) => pour(merge(files, flags), openReport(to, path, title)));
  } catch (error) {
    if (isBrokenPipe(error)) return;
    if (error instanceof UsageError) throw error;
    throw new UsageError(`cannot write ${target === '-' ? 'stdout' : target}: ${causeOf(error)}`);
  }
}
