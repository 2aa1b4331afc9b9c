/** Follows the files to which the runs below `testwire run` append their messages. */
import { closeSync, openSync, readdirSync, readSync } from 'node:fs';
import path from 'node:path';
import { StringDecoder } from 'node:string_decoder';
import type { Message } from '../../../shared/driver/messages.js';
import { MESSAGES_EXTENSION } from '../../../shared/driver/parent.js';
import { messageReader } from './channel.js';

/** `run` tells one run's messages from another's. */
export type Deliver = (messages: Message[], run: string) => void;

/** Polling works on every file system, which watching does not. */
const POLL_MS = 25;

interface Followed {
  readonly fd: number;
  readonly take: (bytes: Buffer) => void;
}

export class Inbox {
  readonly #folder: string;
  readonly #deliver: Deliver;
  readonly #seen = new Set<string>();
  readonly #followed = new Map<string, Followed>();
  readonly #ended = new Set<string>();
  readonly #buffer = Buffer.allocUnsafe(1 << 18);
  readonly #timer = setInterval(() => this.#poll(), POLL_MS);
  #lost = false;

  constructor(folder: string, deliver: Deliver) {
    this.#folder = folder;
    this.#deliver = deliver;
  }

  /** Delivers all that has been written by now. */
  close(): void {
    clearInterval(this.#timer);
    this.#poll();
    for (const { fd } of this.#followed.values()) closeSync(fd);
  }

  #poll(): void {
    this.#findNewRuns();
    for (const [name, { fd, take }] of this.#followed) {
      for (let size; (size = readSync(fd, this.#buffer)) > 0;) take(this.#buffer.subarray(0, size));
      if (!this.#ended.has(name)) continue;
      closeSync(fd);
      this.#followed.delete(name);
    }
  }

  #findNewRuns(): void {
    if (this.#lost) return;
    try {
      for (const name of readdirSync(this.#folder).sort()) {
        if (/^\d/.test(name) && name.endsWith(MESSAGES_EXTENSION)) this.#follow(name);
      }
    } catch (error) {
      this.#lost = true;
      const reason = `cannot read the folder that runs report to: ${(error as Error).message}`;
      this.#deliver([{ type: 'refused', reason }], '');
    }
  }

  #follow(name: string): void {
    if (this.#seen.has(name)) return;
    this.#seen.add(name);
    const decoder = new StringDecoder();
    const read = messageReader((messages) => {
      if (messages.at(-1)?.type === 'end') this.#ended.add(name);
      this.#deliver(messages, name);
    });
    const fd = openSync(path.join(this.#folder, name), 'r');
    this.#followed.set(name, { fd, take: (bytes) => read(decoder.write(bytes)) });
  }
}
