/**
 * Carries results from the child to the parent, as lines of JSON on a descriptor of their own.
 * Node does not hand that descriptor on, so nothing that tests or their children print gets in.
 */
import { readSync } from 'node:fs';
import type { Readable } from 'node:stream';
import { parseMessage, sendingTo, type Message } from '../../../shared/driver/messages.js';

const CHANNEL_FD = 3;

/** Blocks until the parent has written the request. False if it has gone instead. */
export function awaitRequest(): boolean {
  return readSync(CHANNEL_FD, Buffer.alloc(1)) > 0;
}

export const send = sendingTo(CHANNEL_FD);

/** A line that a dying child left unfinished is never delivered. */
export function receive(channel: Readable, deliver: (messages: Message[]) => void): void {
  let partial = '';
  channel.setEncoding('utf8').on('data', (chunk: string) => {
    const end = chunk.lastIndexOf('\n');
    if (end < 0) {
      partial += chunk;
      return;
    }
    const whole = (partial + chunk.slice(0, end)).split('\n');
    partial = chunk.slice(end + 1);
    deliver(whole.map(parseMessage));
  });
}
