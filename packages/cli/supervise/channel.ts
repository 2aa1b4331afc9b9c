/**
 * Carries results from the child to the parent, as lines of JSON on a descriptor of their own.
 * Node does not hand that descriptor on, so nothing that tests or their children print gets in.
 */
import { readSync } from 'node:fs';
import { parseMessage, sendingTo, type Message } from '../../../shared/driver/messages.js';

const CHANNEL_FD = 3;

/** Blocks until the parent has written the request. False if it has gone instead. */
export function awaitRequest(): boolean {
  return readSync(CHANNEL_FD, Buffer.alloc(1)) > 0;
}

export const send = sendingTo(CHANNEL_FD);

/** Takes text in any pieces. A line that a dying writer left unfinished is never delivered. */
export function messageReader(deliver: (messages: Message[]) => void): (text: string) => void {
  let partial = '';
  return (text) => {
    const end = text.lastIndexOf('\n');
    if (end < 0) {
      partial += text;
      return;
    }
    const whole = (partial + text.slice(0, end)).split('\n');
    partial = text.slice(end + 1);
    deliver(whole.map(parse));
  };
}

function parse(line: string): Message {
  try {
    return parseMessage(line);
  } catch {
    return { type: 'refused', reason: 'results were damaged on their way here. Is the disk full?' };
  }
}
