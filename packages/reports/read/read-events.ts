/** Reads one input of any format into the core's events. */
import { brytonEvents } from '../../../shared/bryton/read.js';
import { isFailure, type RunEvent } from '../../../shared/model/events.js';
import { Unreadable } from '../../../shared/subunit/limits.js';
import { findVerdicts } from './bryton/verdicts.js';
import type { Damage } from './damage.js';
import { Detector, type Version } from './subunit/detect.js';
import { emptyRun } from './stages.js';
import { StrayFailures } from './stray-failures.js';
import { SubunitReader } from './subunit/reader.js';
import {
  readTextReport,
  tapOpening,
  textReportIn,
  xmlOpening,
  type TextReport,
} from './text-reports.js';

type Chunks = AsyncIterable<Buffer> | Iterable<Buffer>;

/** A runner may print TAP beside its subunit, so TAP counts only after this much without any. */
const TAP_ALONE_BYTES = 2 ** 20;

/** What a code page makes of a packet's signature, then its flags. */
const PACKET_AS_TEXT = /^\ufeff?[³│\ufffd][(-/]/;

function whyUnknown(head: string): string {
  if (!head) return 'it is empty';
  return PACKET_AS_TEXT.test(head)
    ? 'it looks like subunit v2 that was saved as text, which destroys it'
    : 'it is not subunit v2, subunit v1, Bryton JSON, JUnit XML or TAP';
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
  readonly #began: number;

  constructor(name: string, damage: Damage, began: number) {
    this.#name = name;
    this.#damage = damage;
    this.#began = began;
  }

  async *events(input: Chunks): AsyncGenerator<RunEvent[]> {
    const chunks = (async function* () {
      yield* input;
    })();
    for await (const chunk of chunks) {
      this.#waiting.push(chunk);
      if (!this.reader) {
        const version = this.#detector.write(chunk);
        const report = this.#textReportSoFar(version, chunk);
        if (report) {
          yield* this.#readText(report, chunks);
          return;
        }
        this.#open(version);
      }
      const { reader } = this;
      if (reader) for (const bytes of this.#waiting.splice(0)) yield reader.write(bytes);
    }
    if (!(this.reader ?? this.#open(this.#detector.end()))) yield* this.#withoutOutcomes();

    const { reader } = this;
    if (!reader) return;
    for (const bytes of this.#waiting) yield reader.write(bytes);
    yield reader.end();
    const { lastVerdict } = reader;
    if (lastVerdict) yield eventsOf(findVerdicts(lastVerdict, this.#damage), this.#name);
  }

  #open(version: Version | undefined): SubunitReader | undefined {
    return (this.reader = version && new SubunitReader(version, this.#damage, this.stray));
  }

  #textReportSoFar(version: Version | undefined, chunk: Buffer): TextReport | undefined {
    const { size, headBytes } = this.#detector;
    const head = headBytes.toString('latin1');
    const isLong = !version && size >= TAP_ALONE_BYTES && size - chunk.length < TAP_ALONE_BYTES;
    return xmlOpening(head) ?? (isLong ? tapOpening(head) : undefined);
  }

  #readText(report: TextReport, later: Chunks = []): AsyncGenerator<RunEvent[]> {
    const [waiting, detector, damage] = [this.#waiting, this.#detector, this.#damage];
    async function* whole(): AsyncGenerator<Buffer> {
      yield* waiting.splice(0);
      let mayHidePackets = report.format === 'tap';
      for await (const chunk of later) {
        if (mayHidePackets && detector.seesPacketIn(chunk)) {
          damage.add(detector.size - chunk.length, 'subunit v2 follows the TAP, and is not read');
          mayHidePackets = false;
        }
        yield chunk;
      }
    }
    return readTextReport(report, whole(), { damage, stray: this.stray, began: this.#began });
  }

  /** For text in which no test of either version of subunit came to an end. */
  async *#withoutOutcomes(): AsyncGenerator<RunEvent[]> {
    const detector = this.#detector;
    const bytes = Buffer.concat(this.#waiting);
    const verdicts = findVerdicts(bytes, this.#damage, this.stray);
    if (verdicts.length > 0) yield eventsOf(verdicts, this.#name);
    else if (detector.isEmptyV1) yield [emptyRun()];
    else if (detector.opensAsV1) this.#open(1);
    else {
      const report = textReportIn(bytes.toString('latin1'));
      if (report) yield* this.#readText(report);
      else if (!this.#damage.found) throw new Unreadable(whyUnknown(detector.head));
    }
  }
}

/**
 * Yields events as soon as the format is known. Throws `Unreadable` if it never is. JUnit XML and
 * TAP that do not say when they began are taken to have done so at `began`.
 */
export async function* readEvents(
  chunks: Chunks,
  name: string,
  damage: Damage,
  began = Date.now(),
): AsyncGenerator<RunEvent[]> {
  const input = new Input(name, damage, began);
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
