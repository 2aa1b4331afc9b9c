/**
 * Carries results from the child to the parent, as lines of JSON on a descriptor of their own.
 * Node does not hand that descriptor on, so nothing that tests or their children print gets in.
 */
import { readSync } from 'node:fs';
import type { Readable } from 'node:stream';
import { writeContent } from '../../../shared/process/files.js';
import type { RunEvent, Sink } from '../../../shared/model/events.js';

const CHANNEL_FD = 3;

export type Message =
  | { readonly type: 'event'; readonly event: RunEvent }
  /** The run was closed in good order. */
  | { readonly type: 'end' }
  | { readonly type: 'refused'; readonly reason: string }
  | { readonly type: 'relaunch'; readonly nodeFlags: readonly string[] };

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

/** Blocks until the parent has written the request. False if it has gone instead. */
export function awaitRequest(): boolean {
  return readSync(CHANNEL_FD, Buffer.alloc(1)) > 0;
}

export function send(messages: readonly Message[]): void {
  writeContent(CHANNEL_FD, lines(messages));
}

export const channelSink: Sink = {
  write: (events) => send(events.map((event) => ({ type: 'event', event }))),
  checkpoint(ending) {
    if (ending) this.write([{ type: 'drafted', test: ending }]);
  },
  end: () => send([{ type: 'end' }]),
};

/** A line that a dying child left unfinished is never delivered. */
export function receive(channel: Readable, deliver: (messages: Message[]) => void): void {
  const fromBase64 = (text: string): Buffer => Buffer.from(text, 'base64');
  let partial = '';
  channel.setEncoding('utf8').on('data', (chunk: string) => {
    const end = chunk.lastIndexOf('\n');
    if (end < 0) {
      partial += chunk;
      return;
    }
    const whole = (partial + chunk.slice(0, end)).split('\n');
    partial = chunk.slice(end + 1);
    deliver(whole.map((line) => mapBytes(JSON.parse(line) as Message, fromBase64)));
  });
}
