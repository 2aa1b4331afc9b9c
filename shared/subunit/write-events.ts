/** The packets that stand for the core's events. */
import type { Account } from '../model/account.js';
import type { Attachment, RunEvent, TestIdentity, TestResult, TestStart } from '../model/events.js';
import { spelledName, spelledTags } from '../model/spelling.js';
import { IF_KILLED } from '../model/unfinished.js';
import { putFile, putTags, statusFlags, type PacketWriter } from './encoder.js';
import { factsOf, type Facts } from './facts.js';
import { Template, type FieldWriter } from './field-writer.js';
import { FLAGS, toTimestamp, type Timestamp } from './packet.js';

export const TEXT_MIME_TYPE = 'text/plain;charset=utf8';

const IN_PROGRESS = statusFlags('inprogress');
const WHOLE_FILE = FLAGS.mimeType | FLAGS.file | FLAGS.eof;

// A test takes five packets, with its draft. Most of their bytes are those of the packet before.
const ids = new Template<string>((fields, id) => fields.string(id));
const factsOpenings = new Template<string>((fields, opening) => fields.text(opening));
const factsTexts = new Template<Facts>((fields, { opening, rest }) =>
  fields.append(factsOpenings.of(opening)).text(rest),
);
const draftTracebacks = new Template<typeof IF_KILLED>((fields, { name, text }) =>
  putFile(fields.string(TEXT_MIME_TYPE), name, Buffer.from(text)),
);

function stamp(time: number | undefined): Timestamp | undefined {
  return time === undefined ? undefined : toTimestamp(time);
}

/** Begins a packet of this test, and writes its fields up to the id. */
function open(
  writer: PacketWriter,
  flags: number,
  { id, route }: TestIdentity,
  time: number | undefined,
): FieldWriter {
  const optional =
    (time === undefined ? 0 : FLAGS.timestamp) | (route === undefined ? 0 : FLAGS.routeCode);
  const fields = writer.open(flags | optional | FLAGS.testId | FLAGS.runnable);
  if (time !== undefined) fields.timestamp(toTimestamp(time));
  return fields.append(ids.of(id));
}

function close(writer: PacketWriter, fields: FieldWriter, { route }: TestIdentity): void {
  if (route !== undefined) fields.string(route);
  writer.close();
}

export function writeListed(writer: PacketWriter, { id, route }: TestIdentity): void {
  writer.packet({ status: 'exists', testId: id, routeCode: route });
}

/** What can carry accounts: a result, or the word that a run had no tests. */
export type Carrier = Extract<RunEvent, { type: 'finished' | 'empty' }>;

/** Other consumers pass over a test that is only said to exist, and cannot be run. */
function writeMarker(writer: PacketWriter, run: TestStart, accounts?: readonly Account[]): void {
  const [timestamp, facts] = [stamp(run.start), factsOf(run, accounts)];
  const mimeType = facts && facts.opening + facts.rest;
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

export function writeStart(writer: PacketWriter, test: TestStart): void {
  close(writer, open(writer, IN_PROGRESS, test, test.start), test);
}

function writeAttachment(writer: PacketWriter, result: TestResult, attachment: Attachment): void {
  const { id: testId, route: routeCode, attachments } = result;
  const isText = 'text' in attachment;
  const bytes = isText ? Buffer.from(attachment.text) : attachment.bytes;
  const mimeType = isText ? TEXT_MIME_TYPE : attachment.mimeType;
  const file = { name: spelledName(attachment, attachments), bytes };
  writer.packet({ testId, routeCode, timestamp: stamp(result.stop), mimeType, file, eof: true });
}

export function writeAttachments(writer: PacketWriter, result: TestResult): void {
  for (const attachment of result.attachments) {
    if (attachment === IF_KILLED) {
      const fields = open(writer, WHOLE_FILE, result, result.stop);
      close(writer, fields.append(draftTracebacks.of(IF_KILLED)), result);
    } else {
      writeAttachment(writer, result, attachment);
    }
  }
}

export function writeOutcome(
  writer: PacketWriter,
  result: TestResult,
  accounts?: readonly Account[],
): void {
  const tags = spelledTags(result);
  const facts = factsOf(result, accounts);
  const optional = (tags.length > 0 ? FLAGS.tags : 0) | (facts ? FLAGS.mimeType : 0);
  const fields = open(writer, statusFlags(result.status) | optional, result, result.stop);
  if (tags.length > 0) putTags(fields, tags);
  if (facts) {
    const text = factsTexts.of(facts);
    fields.number(text.length).append(text);
  }
  close(writer, fields, result);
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
