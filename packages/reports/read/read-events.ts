/** Reads one input of any format into the core's events. */
import { brytonEvents } from '../../../shared/bryton/read.js';
import { isFailure, type RunEvent } from '../../../shared/model/events.js';
import { Unreadable } from '../../../shared/subunit/limits.js';
import { findVerdicts } from './bryton/verdicts.js';
import type { Damage } from './damage.js';
import { Detector, type Version } from './subunit/detect.js';
import { emptyRun } from './stages.js';
import { refuseIfXml } from './foreign.js';
import { StrayFailures } from './stray-failures.js';
import { SubunitReader } from './subunit/reader.js';

type Chunks = AsyncIterable<Buffer> | Iterable<Buffer>;

/** What a code page makes of a packet's signature, then its flags. */
const PACKET_AS_TEXT = /^\ufeff?[³│\ufffd][(-/]/;

function whyUnknown(head: string): string {
  if (!head) return 'it is empty';
  return PACKET_AS_TEXT.test(head)
    ? 'it looks like subunit v2 that was saved as text, which destroys it'
    : 'it is not subunit v2, subunit v1 or Bryton JSON';
}

function eventsOf(verdicts: readonly object[], name: string): RunEvent[] {
  return verdicts.flatMap((root, index) =>
    brytonEvents(root, index ? `${name}~${index + 1}` : name),
  );
}

class Input {
  readonly stray = new StrayFailures();
  reader: SubunitReader | undefined;
  readonly #waiting: Buffer[] = [];
  readonly #detector = new Detector(this.#waiting);
  readonly #name: string;
  readonly #damage: Damage;

  constructor(name: string, damage: Damage) {
    this.#name = name;
    this.#damage = damage;
  }

  async *events(chunks: Chunks): AsyncGenerator<RunEvent[]> {
    for await (const chunk of chunks) {
      this.#waiting.push(chunk);
      const reader = this.reader ?? this.#open(this.#detector.write(chunk));
      if (reader) for (const bytes of this.#waiting.splice(0)) yield reader.write(bytes);
    }
    if (!(this.reader ?? this.#open(this.#detector.end()))) yield this.#withoutOutcomes();

    const { reader } = this;
    if (!reader) return;
    for (const bytes of this.#waiting) yield reader.write(bytes);
    yield reader.end();
    const { lastVerdict } = reader;
    if (lastVerdict) yield eventsOf(findVerdicts(lastVerdict, this.#damage), this.#name);
  }

  #open(version: Version | undefined): SubunitReader | undefined {
    if (version === 1) refuseIfXml(this.#detector.head);
    return (this.reader = version && new SubunitReader(version, this.#damage, this.stray));
  }

  /** For text in which no test of either version of subunit came to an end. */
  #withoutOutcomes(): RunEvent[] {
    const detector = this.#detector;
    if (detector.isEmptyV1) return [emptyRun()];
    const verdicts = findVerdicts(Buffer.concat(this.#waiting), this.#damage, this.stray);
    if (verdicts.length > 0) return eventsOf(verdicts, this.#name);
    if (detector.opensAsV1) this.#open(1);
    else if (!this.#damage.found) throw new Unreadable(whyUnknown(detector.head));
    return [];
  }
}

/** Yields events as soon as the format is known. Throws `Unreadable` if it never is. */
export async function* readEvents(
  chunks: Chunks,
  name: string,
  damage: Damage,
): AsyncGenerator<RunEvent[]> {
  const input = new Input(name, damage);
  let [hasEvents, hasFailed] = [false, false];
  for await (const events of input.events(chunks)) {
    hasEvents ||= events.length > 0;
    hasFailed ||= events.some(({ type, test }) => type === 'finished' && isFailure(test.status));
    yield events;
  }
  input.stray.report(damage, hasFailed);
  if (damage.found) yield [{ type: 'finished', test: damage.failure(input.reader?.time) }];
  else if (!hasEvents) throw new Unreadable('it is subunit, but says nothing of any test');
}
