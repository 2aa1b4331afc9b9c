/** The packets that stand for the core's events. */
import type { RunEvent, TestIdentity, TestResult, TestStart } from '../model/events.js';
import type { PacketWriter } from './encoder.js';
import { factsOf } from './facts.js';
import { toTimestamp, type Timestamp } from './packet.js';
import type { Account } from '../model/account.js';
import { spelledName, spelledTags } from '../model/spelling.js';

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

/** What can carry accounts: a result, or the word that a run had no tests. */
export type Carrier = Extract<RunEvent, { type: 'finished' | 'empty' }>;

/** Other consumers pass over a test that is only said to exist, and cannot be run. */
function writeMarker(writer: PacketWriter, run: TestStart, accounts?: readonly Account[]): void {
  const [timestamp, mimeType] = [stamp(run.start), factsOf(run, accounts)];
  writer.packet({ status: 'exists', testId: run.id, runnable: false, timestamp, mimeType });
}

/** For a stream that has nothing for its accounts to ride on. */
export function writeAccountsAlone(writer: PacketWriter, accounts: readonly Account[]): void {
  writeMarker(
    writer,
    { id: 'testwire.__account__', tags: [], start: accounts[0]?.began },
    accounts,
  );
}

export function writeStart(writer: PacketWriter, { id, route, start }: TestStart): void {
  writer.packet({ status: 'inprogress', testId: id, routeCode: route, timestamp: stamp(start) });
}

export function writeAttachments(writer: PacketWriter, result: TestResult): void {
  const { id: testId, route: routeCode, attachments } = result;
  for (const attachment of attachments) {
    const isText = 'text' in attachment;
    const bytes = isText ? bytesOf(attachment.text) : attachment.bytes;
    const mimeType = isText ? TEXT_MIME_TYPE : attachment.mimeType;
    const file = { name: spelledName(attachment, attachments), bytes };
    writer.packet({ testId, routeCode, timestamp: stamp(result.stop), mimeType, file, eof: true });
  }
}

export function writeOutcome(
  writer: PacketWriter,
  result: TestResult,
  accounts?: readonly Account[],
): void {
  const tags = spelledTags(result);
  writer.packet({
    status: result.status,
    testId: result.id,
    routeCode: result.route,
    timestamp: stamp(result.stop),
    mimeType: factsOf(result, accounts),
    tags: tags.length ? tags : undefined,
  });
}

/** The one packet that ends an event. A packet of their own would show in other consumers. */
export function writeLastPacket(
  writer: PacketWriter,
  { type, test }: Carrier,
  accounts?: readonly Account[],
): void {
  if (type === 'finished') writeOutcome(writer, test, accounts);
  else writeMarker(writer, { ...test, place: test.place ?? {} }, accounts);
}

export function writeResult(
  writer: PacketWriter,
  result: TestResult,
  accounts?: readonly Account[],
): void {
  writeStart(writer, result);
  writeAttachments(writer, result);
  writeOutcome(writer, result, accounts);
}
