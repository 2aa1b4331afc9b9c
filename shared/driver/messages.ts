/** What a run tells the command, as lines of JSON. */
import type { RunEvent, TestResult } from '../model/events.js';
import { writeContent } from '../process/files.js';
import type { UnknownIds } from '../run/ids/selection.js';

export type Message =
  /** `unfinished` is the run's own entry, as it stands until a draft with its id replaces it. */
  | {
      readonly type: 'opened';
      readonly framework: string;
      readonly pid: number;
      readonly unfinished: TestResult;
    }
  | { readonly type: 'event'; readonly event: RunEvent }
  /** The tests are over, and the run's own entry is this or none. More may follow. */
  | { readonly type: 'checkpoint'; readonly ending: TestResult | undefined }
  /** Sent by each selection that ends. */
  | ({ readonly type: 'unknown' } & UnknownIds)
  /** The run was closed in good order. */
  | { readonly type: 'end' }
  | { readonly type: 'refused'; readonly reason: string }
  | { readonly type: 'relaunch'; readonly nodeFlags: readonly string[] };

export type Send = (messages: readonly Message[]) => void;

// Taken at load, before a test can replace it.
const { stringify } = JSON;

/** JSON has no bytes, so embedded attachments are converted on each side. */
function mapBytes(message: Message, convert: (bytes: never) => unknown): Message {
  if (message.type !== 'event' || message.event.type !== 'finished') return message;
  const { test } = message.event;
  if (test.attachments.every((attachment) => 'text' in attachment)) return message;
  const attachments = test.attachments.map((item) =>
    'text' in item ? item : { ...item, bytes: convert(item.bytes as never) as Uint8Array },
  );
  return { type: 'event', event: { type: 'finished', test: { ...test, attachments } } };
}

function* lines(messages: readonly Message[]): Generator<string> {
  const toBase64 = (bytes: Uint8Array): string => Buffer.from(bytes).toString('base64');
  for (const message of messages) yield `${stringify(mapBytes(message, toBase64))}\n`;
}

export function sendingTo(fd: number): Send {
  return (messages) => writeContent(fd, lines(messages));
}

export function parseMessage(line: string): Message {
  return mapBytes(JSON.parse(line) as Message, (text: string) => Buffer.from(text, 'base64'));
}
