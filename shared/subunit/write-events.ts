/** The packets that stand for the core's events. */
import type { TestIdentity, TestResult, TestStart } from '../model/events.js';
import type { PacketWriter } from './encoder.js';
import { factsOf } from './facts.js';
import { toTimestamp, type Timestamp } from './packet.js';

export const TEXT_MIME_TYPE = 'text/plain;charset=utf8';

const MAX_REMEMBERED_LENGTH = 200;

function stamp(time: number | undefined): Timestamp | undefined {
  return time === undefined ? undefined : toTimestamp(time);
}

/** The drafts of all running tests have the same short text. */
let recent = { text: '', bytes: Buffer.alloc(0) };

function bytesOf(text: string): Uint8Array {
  if (text.length > MAX_REMEMBERED_LENGTH) return Buffer.from(text);
  if (text !== recent.text) recent = { text, bytes: Buffer.from(text) };
  return recent.bytes;
}

export function writeListed(writer: PacketWriter, { id, route }: TestIdentity): void {
  writer.packet({ status: 'exists', testId: id, routeCode: route });
}

/** Other consumers pass over a test that is only said to exist, and cannot be run. */
export function writeEmptyRun(writer: PacketWriter, run: TestStart): void {
  const mimeType = factsOf({ ...run, place: run.place ?? {} });
  writer.packet({
    status: 'exists',
    testId: run.id,
    runnable: false,
    timestamp: stamp(run.start),
    mimeType,
  });
}

export function writeStart(writer: PacketWriter, { id, route, start }: TestStart): void {
  writer.packet({ status: 'inprogress', testId: id, routeCode: route, timestamp: stamp(start) });
}

/** The attachments and the outcome, which follow `writeStart`. */
export function writeOutcome(writer: PacketWriter, result: TestResult): void {
  const { id: testId, route: routeCode, status, tags } = result;
  const timestamp = stamp(result.stop);
  for (const attachment of result.attachments) {
    const isText = 'text' in attachment;
    const bytes = isText ? bytesOf(attachment.text) : attachment.bytes;
    const mimeType = isText ? TEXT_MIME_TYPE : attachment.mimeType;
    const file = { name: attachment.name, bytes };
    writer.packet({ testId, routeCode, timestamp, mimeType, file, eof: true });
  }
  const mimeType = factsOf(result);
  writer.packet({
    status,
    testId,
    routeCode,
    timestamp,
    mimeType,
    tags: tags.length ? tags : undefined,
  });
}

export function writeResult(writer: PacketWriter, result: TestResult): void {
  writeStart(writer, result);
  writeOutcome(writer, result);
}
