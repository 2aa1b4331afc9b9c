/** The outputs that a reporter's settings ask for. */
import type { Settings } from '../options/options.js';
import { isAppendOnly } from '../process/files.js';
import type { Output, Sink, TestResult } from '../model/events.js';
import { BrytonReport } from './bryton-report.js';
import { openDestination } from './destination.js';
import { asSoleWriter } from './sole-writer.js';
import { SubunitFile } from './subunit-file.js';
import { SubunitStream } from './subunit-stream.js';

function openSubunit(target: string, unfinished: TestResult): Sink {
  return target === '-' || isAppendOnly(target)
    ? new SubunitStream(openDestination(target))
    : new SubunitFile(target, unfinished);
}

export function outputsFor({ outputFile, brytonFile, buildId }: Settings): Output[] {
  const outputs: Output[] = [];
  if (outputFile) {
    outputs.push({
      target: outputFile,
      open: (unfinished) => asSoleWriter(outputFile, (file) => openSubunit(file, unfinished)),
    });
  }
  if (brytonFile) {
    outputs.push({
      target: brytonFile,
      open: (unfinished) =>
        asSoleWriter(
          brytonFile,
          (file) => new BrytonReport(file, { buildId, unfinished, sharedStream: true }),
        ),
    });
  }
  return outputs;
}
