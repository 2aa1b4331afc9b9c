import { isAppendOnly } from '../../../shared/process/files.js';
import type { Sink, TestResult } from '../../../shared/model/events.js';
import { BrytonReport } from '../../../shared/sinks/bryton-report.js';
import { openDestination } from '../../../shared/sinks/destination.js';
import { openSubunit } from '../../../shared/sinks/outputs.js';
import { Subunit1File, Subunit1Stream } from '../output/subunit1.js';
import { openScreen } from '../output/terminal/screen.js';
import { ShowView } from '../output/terminal/show.js';
import type { Format } from '../child/request.js';

/** Opens the output of a run. `target` is a path, or `-` for stdout. */
export function openFormat(format: Format, target: string, unfinished: TestResult): Sink {
  switch (format) {
    case 'subunit':
      return openSubunit(target, unfinished);
    case 'subunit1':
      return target === '-' || isAppendOnly(target)
        ? new Subunit1Stream(openDestination(target))
        : new Subunit1File(target, unfinished);
    case 'bryton':
      return new BrytonReport(target, {
        buildId: process.env.TESTWIRE_BUILD_ID || undefined,
        unfinished,
      });
    case 'text':
      return new ShowView(openScreen(target));
  }
}
