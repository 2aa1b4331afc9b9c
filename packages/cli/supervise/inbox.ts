/** Follows the files to which the processes below a run command append their messages. */
import { closeSync, openSync, readdirSync, readSync } from 'node:fs';
import path from 'node:path';
import { StringDecoder } from 'node:string_decoder';
import {
  MESSAGES_EXTENSION,
  otherVersion,
  parseMessage,
  PROTOCOL,
  type Message,
  type Sender,
} from '../../../shared/driver/messages.js';

/** `file` tells one run's messages from another's. */
export type Receive = (messages: Message[], file: string, sender?: Sender) => void;

/** Polling works on every file system, which watching does not. */
const POLL_MS = 25;

function parse(line: string): Message {
  try {
    return parseMessage(line);
  } catch {
    return { type: 'refused', reason: 'results were damaged on their way here. Is the disk full?' };
  }
}

class MessageFile {
  isOver = false;
  readonly fd: number;
  readonly #name: string;
  readonly #receive: Receive;
  readonly #decoder = new StringDecoder();
  #partial = '';
  #sender: Sender | undefined;

  constructor(folder: string, name: string, receive: Receive) {
    this.fd = openSync(path.join(folder, name), 'r');
    this.#name = name;
    this.#receive = receive;
  }

  /** Takes bytes in any pieces. A line that a dying writer left unfinished is never delivered. */
  take(bytes: Buffer): void {
    const text = this.#decoder.write(bytes);
    const end = text.lastIndexOf('\n');
    if (end < 0 || this.isOver) {
      this.#partial += text;
      return;
    }
    const messages = (this.#partial + text.slice(0, end)).split('\n').map(parse);
    this.#partial = text.slice(end + 1);
    this.#sender ??= messages.shift() as unknown as Sender;
    const { protocol, directory = 'the project' } = this.#sender as Partial<Sender>;
    if (protocol !== PROTOCOL) {
      this.isOver = true;
      this.#receive([{ type: 'refused', reason: otherVersion(directory) }], this.#name);
    } else if (messages.length > 0) {
      this.isOver = /^(end|script|unattached)$/.test(messages.at(-1)?.type ?? '');
      this.#receive(messages, this.#name, this.#sender);
    }
  }
}

export class Inbox {
  readonly #folder: string;
  readonly #receive: Receive;
  #seen = new Set<string>();
  readonly #followed = new Set<MessageFile>();
  readonly #dropped = new Set<string>();
  #mustReplay = false;
  readonly #buffer = Buffer.allocUnsafe(1 << 18);
  readonly #timer = setInterval(() => this.#poll(), POLL_MS);
  #lost = false;

  constructor(folder: string, receive: Receive) {
    this.#folder = folder;
    this.#receive = receive;
  }

  /** Delivers every other file again from its start, and no more of the reading that is under way. */
  replayWithout(name: string): void {
    this.#dropped.add(name);
    this.#mustReplay = true;
  }

  /** Delivers all that has been written by now. */
  close(): void {
    clearInterval(this.#timer);
    this.#poll();
    for (const { fd } of this.#followed) closeSync(fd);
  }

  #poll(): void {
    this.#findNewFiles();
    const buffer = this.#buffer;
    for (const file of this.#followed) {
      for (let size; !this.#mustReplay && (size = readSync(file.fd, buffer)) > 0;) {
        file.take(buffer.subarray(0, size));
      }
      if (!file.isOver) continue;
      closeSync(file.fd);
      this.#followed.delete(file);
    }
    if (this.#mustReplay) this.#replay();
  }

  #replay(): void {
    for (const { fd } of this.#followed) closeSync(fd);
    this.#followed.clear();
    this.#seen = new Set(this.#dropped);
    this.#mustReplay = false;
    this.#poll();
  }

  #findNewFiles(): void {
    if (this.#lost) return;
    try {
      for (const name of readdirSync(this.#folder).sort()) {
        if (this.#seen.has(name) || !/^\d/.test(name) || !name.endsWith(MESSAGES_EXTENSION))
          continue;
        this.#seen.add(name);
        this.#followed.add(new MessageFile(this.#folder, name, this.#receive));
      }
    } catch (error) {
      this.#lost = true;
      const reason = `cannot read the folder that runs report to: ${(error as Error).message}`;
      this.#receive([{ type: 'refused', reason }], '');
    }
  }
}
