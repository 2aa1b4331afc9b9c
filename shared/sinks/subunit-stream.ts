import type { Account } from '../model/account.js';
import { keyOf, type RunEvent, type Sink } from '../model/events.js';
import { PacketWriter } from '../subunit/encoder.js';
import {
  writeAccountsAlone,
  writeAttachments,
  writeLastPacket,
  writeListed,
  writeStart,
  type Carrier,
} from '../subunit/write-events.js';
import type { Destination } from './destination.js';

/** subunit v2 for a pipe, where nothing can be taken back and so drafts are left out. */
export class SubunitStream implements Sink {
  readonly #destination: Destination;
  readonly #writer = new PacketWriter();
  readonly #started = new Set<string>();
  readonly #accounts = new Map<string, Account>();
  /** The accounts ride on the last outcome, so one waits for as long as no other is sure to come. */
  #waiting: Carrier | undefined;

  constructor(destination: Destination) {
    this.#destination = destination;
  }

  write(events: readonly RunEvent[]): void {
    const writer = this.#writer;
    for (const event of events) {
      const { type, test } = event;
      if (type === 'account') {
        this.#accounts.set(event.account.id, event.account);
      } else if (type === 'listed') {
        writeListed(writer, test);
      } else if (type === 'started' && !this.#started.has(keyOf(test))) {
        this.#release();
        this.#started.add(keyOf(test));
        writeStart(writer, test);
      } else if (type === 'finished' || type === 'empty') {
        this.#release();
        if (type === 'finished' && !this.#started.delete(keyOf(test))) writeStart(writer, test);
        if (type === 'finished') writeAttachments(writer, test);
        this.#waiting = event;
        if (this.#started.size > 0) this.#release();
      }
    }
    this.#destination.write(writer.take());
  }

  abandon(): void {
    try {
      this.end();
    } catch {
      // Whatever made the caller give up has been reported.
    }
  }

  end(): void {
    const accounts = [...this.#accounts.values()];
    if (this.#waiting) this.#release(accounts);
    else if (accounts.length > 0) writeAccountsAlone(this.#writer, accounts);
    this.#destination.write(this.#writer.take());
    this.#destination.close();
  }

  #release(accounts?: readonly Account[]): void {
    if (this.#waiting) writeLastPacket(this.#writer, this.#waiting, accounts);
    this.#waiting = undefined;
  }
}
