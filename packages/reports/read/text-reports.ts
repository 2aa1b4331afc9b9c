/** Recognises and reads the two formats that other languages' tools write: JUnit XML and TAP. */
import type { RunEvent, TestResult } from '../../../shared/model/events.js';
import type { Damage } from './damage.js';
import { emptyRun } from './stages.js';
import type { StrayFailures } from './stray-failures.js';
import { TapReader } from './tap/reader.js';
import { MixedDecoder } from './text-decoder.js';
import { Clock } from './times.js';

const BATCH_SIZE = 1000;
/* eslint-disable no-control-regex */
const XML_OPENING =
  /^(\xef\xbb\xbf|[\0- ])*<(\?xml\b|!--|!DOCTYPE\s+testsuite|(\w+:)?testsuites?[\s/>])/;
const TAP_MARK =
  /^(\xef\xbb\xbf|\x1b\[[\d;]*m)*(TAP version \d+|1\.\.\d+(\s*#.*)?|(not )?ok \d+\b.*|Bail out!.*)[ \t]*$/m;
/* eslint-enable no-control-regex */
const JUNIT_MARK = /(<\?xml[^>]*>\s*)?<testsuites?[\s/>]/;
const DECLARED_ENCODING = /^[^<]*<\?xml[^>]*\sencoding\s*=\s*["']([\w.:-]+)/;

export interface TextReport {
  readonly format: 'junit' | 'tap';
  /** What lies before it, such as the banner of `npm test`. TAP's reader passes over that itself. */
  readonly log: string;
  readonly encoding?: string;
}

/** Here `text` is bytes as Latin-1. XML may quote anything, so how it opens has the last word. */
export function xmlOpening(text: string): TextReport | undefined {
  if (!XML_OPENING.test(text) || !text.includes('>')) return undefined;
  const log = text.slice(0, text.indexOf('<'));
  return { format: 'junit', log, encoding: DECLARED_ENCODING.exec(text)?.[1] };
}

/** Whether nothing but comments and the banner of `npm test` comes before the TAP. */
export function tapOpening(text: string): TextReport | undefined {
  const at = text.search(TAP_MARK);
  return at >= 0 && !/^[^#>\s]/m.test(text.slice(0, at)) ? { format: 'tap', log: '' } : undefined;
}

/** Whichever of the two starts first in a log. */
export function textReportIn(text: string): TextReport | undefined {
  const [tap, junit] = [TAP_MARK.exec(text), JUNIT_MARK.exec(text)];
  if (junit && junit.index < (tap?.index ?? Infinity)) {
    const encoding = DECLARED_ENCODING.exec(junit[0])?.[1];
    return { format: 'junit', log: text.slice(0, junit.index), encoding };
  }
  // A file that was cut in its first tag.
  if (XML_OPENING.test(text)) return { format: 'junit', log: '' };
  return tap ? { format: 'tap', log: '' } : undefined;
}

export interface Surroundings {
  readonly damage: Damage;
  readonly stray: StrayFailures;
  /** When the tests are taken to begin, if the input does not say. */
  readonly began: number;
}

interface Reader {
  write(text: string): Iterable<TestResult>;
  end(): Iterable<TestResult>;
}

async function open({ format, log }: TextReport, around: Surroundings): Promise<Reader> {
  const { damage, stray, began } = around;
  if (format === 'tap') return new TapReader(damage, new Clock(began), stray);
  stray.inspect(0, log);
  // The parser takes a while to load, and other input has no use for it.
  const { JunitReader } = await import('./junit/reader.js');
  return new JunitReader(damage, new Clock(began), log.split('\n').length);
}

function* batchesOf(results: Iterable<TestResult>): Generator<RunEvent[]> {
  let events: RunEvent[] = [];
  for (const test of results) {
    if (events.push({ type: 'finished', test }) < BATCH_SIZE) continue;
    yield events;
    events = [];
  }
  if (events.length > 0) yield events;
}

/** `chunks` are the whole input, from its first byte. */
export async function* readTextReport(
  report: TextReport,
  chunks: AsyncIterable<Buffer>,
  around: Surroundings,
): AsyncGenerator<RunEvent[]> {
  const [reader, decoder] = [await open(report, around), new MixedDecoder(report.encoding)];
  async function* results(): AsyncGenerator<Iterable<TestResult>> {
    let skip = report.log.length;
    for await (const chunk of chunks) {
      yield reader.write(decoder.write(chunk.subarray(skip)));
      skip = Math.max(0, skip - chunk.length);
    }
    yield reader.write(decoder.end());
    yield reader.end();
  }
  let isEmpty = true;
  for await (const some of results()) {
    for (const events of batchesOf(some)) {
      isEmpty = false;
      yield events;
    }
  }
  if (isEmpty && !around.damage.found) yield [emptyRun()];
}
