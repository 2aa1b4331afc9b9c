/** Reads one input of any format into the core's events. */
import { brytonResults } from '../../../shared/bryton/read.js';
import type { RunEvent, TestResult } from '../../../shared/model/events.js';
import { Unreadable } from '../../../shared/subunit/limits.js';
import { findVerdict } from './bryton-json.js';
import type { Damage } from './damage.js';
import { Detector, type Version } from './detect.js';
import { SubunitReader } from './subunit.js';

/** What a code page makes of a packet's signature, then its flags. */
const PACKET_AS_TEXT = /^\ufeff?[³│\ufffd][(-/]/;

function whyUnknown(head: Buffer | undefined): string {
  if (!head) return 'it is empty';
  return PACKET_AS_TEXT.test(head.toString('utf8', 0, 8))
    ? 'it looks like subunit v2 that was saved as text, which destroys it'
    : 'it is not subunit v2, subunit v1 or Bryton JSON';
}

function finished(test: TestResult): RunEvent {
  return { type: 'finished', test };
}

function verdictEvents(text: Buffer | undefined, name: string, damage: Damage): RunEvent[] {
  const root = text && findVerdict(text, damage);
  return root ? brytonResults(root, name).map(finished) : [];
}

/** Yields events as soon as the format is known. Throws `Unreadable` if it never is. */
export async function* readEvents(
  chunks: AsyncIterable<Buffer> | Iterable<Buffer>,
  name: string,
  damage: Damage,
): AsyncGenerator<RunEvent[]> {
  const waiting: Buffer[] = [];
  const detector = new Detector(waiting);
  let reader: SubunitReader | undefined;
  const readerFor = (version: Version | undefined): SubunitReader | undefined =>
    version && new SubunitReader(version, damage);

  for await (const chunk of chunks) {
    waiting.push(chunk);
    reader ??= readerFor(detector.write(chunk));
    if (reader) for (const bytes of waiting.splice(0)) yield reader.write(bytes);
  }

  reader ??= readerFor(detector.end());
  if (!reader) {
    const events = verdictEvents(Buffer.concat(waiting), name, damage);
    if (events.length > 0) yield events;
    else if (detector.opensAsV1) reader = readerFor(1);
    else if (!damage.found) throw new Unreadable(whyUnknown(waiting[0]));
  }

  if (reader) {
    for (const bytes of waiting) yield reader.write(bytes);
    yield reader.end();
    yield verdictEvents(reader.lastLine, name, damage);
  }
  if (damage.found) yield [finished(damage.failure(reader?.time))];
}
