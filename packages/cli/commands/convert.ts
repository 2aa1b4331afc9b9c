/** `testwire convert`. */
import { isatty } from 'node:tty';
import { STDOUT, warn } from '../../../shared/process/files.js';
import { isAboutInput, isFailure, type RunEvent, type Sink } from '../../../shared/model/events.js';
import { runErrorId, runFailure } from '../../../shared/model/unfinished.js';
import { UsageError } from '../../../shared/model/usage-error.js';
import { causeOf, checkInputs, nameOf, readFile } from '../../reports/read/files.js';
import { readReport } from '../../reports/index.js';
import { resultsOrListing, warnOfDamage, type Batches } from '../../reports/read/stages.js';
import { count } from '../../reports/describe.js';
import { EmptyRuns } from '../../reports/settle/empty-runs.js';
import { createFilter } from '../../views/filter.js';
import { type ConvertFlags } from './read-options.js';
import { formatOfFile, formatsOf, openReport, type Format } from '../../views/formats.js';
import { checkOutput, replacing } from './replace-file.js';
import { bracing, fillingTimes, ownLanes, retagging } from './rewrite.js';
import { isBrokenPipe } from '../../views/terminal/screen.js';
import { keepHeapSmall } from './heap.js';
import { FAILED } from './exit-status.js';

const isSubunit = (to: Format): boolean => to === 'subunit' || to === 'stackviz';

function targetOf({ to, out }: ConvertFlags): Format {
  const target = to ?? formatOfFile(out ?? '');
  if (target) return target;
  const reason = out && out !== '-' ? `the extension of ${out} names no format, so ` : '';
  throw new UsageError(`${reason}--to must say what to write: ${formatsOf('convert').join(', ')}`);
}

/** Reads each input into lanes of its own. A rerun came later, and may use the same ones. */
function reader(to: Format, { latest }: ConvertFlags): (file: string) => Batches {
  const takenLanes = new Set<string>();
  return async function* (file) {
    const relane = ownLanes(takenLanes);
    for await (const events of resultsOrListing(warnOfDamage(readFile(file)))) {
      yield events.map((event) => {
        if (event.type === 'listed' && to !== 'subunit') {
          const listing = `${nameOf(file)} lists tests but has no results`;
          throw new UsageError(`${listing}, and ${to} cannot hold a listing`);
        }
        if (event.type !== 'finished') return event;
        const isShare = event.test.shard ?? event.test.part;
        return latest && !isShare ? event : { type: 'finished', test: relane(event.test) };
      });
    }
  };
}

async function* rewritten(batches: Batches, to: Format, flags: ConvertFlags): Batches {
  const filter = createFilter(flags) ?? (() => true);
  const [retag, rename] = [retagging(flags), bracing(flags)];
  const fillTimes = isSubunit(to) ? fillingTimes() : undefined;
  const emptyRuns = new EmptyRuns();
  const failures = { kept: 0, dropped: 0 };

  for await (const events of batches) {
    const kept: RunEvent[] = [];
    for (const event of events) {
      if (!event.test) kept.push(event);
      else if (event.type === 'empty') emptyRuns.noteDropped(event);
      else if (event.type === 'finished') {
        const keep = filter(event.test) || isAboutInput(event.test);
        if (isFailure(event.test.status)) failures[keep ? 'kept' : 'dropped']++;
        const test = keep && rename(retag(event.test));
        if (test) kept.push({ type: 'finished', test: fillTimes?.(test) ?? test });
        else emptyRuns.noteDropped(event);
      } else if (filter(event.test)) kept.push({ type: 'listed', test: rename(event.test) });
    }
    for (const event of kept) emptyRuns.noteWritten(event);
    if (kept.length > 0) yield kept;
  }
  yield emptyRuns.events();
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
      sink.abandon?.();
    }
    throw error;
  }
  sink.end();
}

export async function convert(files: readonly string[], flags: ConvertFlags): Promise<void> {
  const { out = '-' } = flags;
  if (out === '') throw new UsageError('--out takes the path of a file');
  const to = targetOf(flags);
  if (out === '-' && isSubunit(to) && isatty(STDOUT)) {
    throw new UsageError('subunit v2 is binary. Name a file with --out, or pipe it.');
  }
  keepHeapSmall();
  const title = files.map(nameOf).join(', ');
  const report = readReport(files, flags);
  try {
    checkOutput(out, checkInputs(files));
    const batches = rewritten(report.batches(reader(to, flags)), to, flags);
    await replacing(out, (path) => pour(batches, openReport(to, path, title)));
  } catch (error) {
    if (error instanceof UsageError) throw error;
    if (!isBrokenPipe(error)) {
      throw new UsageError(`cannot write ${out === '-' ? 'stdout' : out}: ${causeOf(error)}`);
    }
  }
  if (report.warnOfFault()) process.exitCode = FAILED;
}
