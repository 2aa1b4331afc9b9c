import { rmSync } from 'node:fs';
import path from 'node:path';
import { isAppendOnly, moveOver, realPath } from '../../../shared/process/files.js';
import type { RunEvent, Sink, TestResult } from '../../../shared/model/events.js';
import { BrytonReport } from '../../../shared/sinks/bryton-report.js';
import { openDestination } from '../../../shared/sinks/destination.js';
import { openSubunit } from '../../../shared/sinks/outputs.js';
import type { Target } from '../output/flags.js';
import { openReport } from './formats.js';
import { Subunit1File, Subunit1Stream } from '../output/subunit1.js';
import { openScreen } from '../output/terminal/screen.js';
import { ShowView } from '../output/terminal/show.js';
import type { Format } from '../child/request.js';

/** A document is valid only when it is whole, so the file holds one failure until the run ends. */
class DocumentFile implements Sink {
  readonly #format: Target;
  readonly #file: string;
  readonly #batches: (readonly RunEvent[])[] = [];

  constructor(format: Target, file: string, unfinished: TestResult) {
    this.#format = format;
    this.#file = file;
    this.#replace([[{ type: 'finished', test: unfinished }]]);
  }

  write(events: readonly RunEvent[]): void {
    this.#batches.push(events.filter(({ type }) => type === 'finished' || type === 'empty'));
  }

  end(): void {
    this.#replace(this.#batches);
  }

  #replace(batches: readonly (readonly RunEvent[])[]): void {
    const file = realPath(this.#file);
    const temporary = `${file}.${process.pid}.tmp`;
    try {
      const report = openReport(this.#format, temporary, path.basename(this.#file));
      for (const events of batches) report.write(events);
      report.end();
      moveOver(temporary, file);
    } finally {
      rmSync(temporary, { force: true });
    }
  }
}

/** Opens the output of a run. `target` is a path, or `-` for stdout. */
export function openFormat(format: Format, target: string, unfinished: TestResult): Sink {
  const isStream = target === '-' || isAppendOnly(target);
  switch (format) {
    case 'subunit':
      return openSubunit(target, unfinished);
    case 'subunit1':
      return isStream
        ? new Subunit1Stream(openDestination(target))
        : new Subunit1File(target, unfinished);
    case 'bryton':
      return new BrytonReport(target, {
        buildId: process.env.TESTWIRE_BUILD_ID || undefined,
        unfinished,
      });
    case 'junit':
    case 'html':
    case 'markdown':
      return isStream
        ? openReport(format, target, 'Tests')
        : new DocumentFile(format, target, unfinished);
    case 'text':
      return new ShowView(openScreen(target));
  }
}
