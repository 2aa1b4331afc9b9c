import { close, create, restore, truncate, writeAll } from '../process/files.js';
import type { RunEvent, Sink, TestResult } from '../model/events.js';
import { interruptedResult, KILLED } from '../model/unfinished.js';
import { PacketWriter } from '../subunit/encoder.js';
import {
  TEXT_MIME_TYPE,
  writeAttachments,
  writeLastPacket,
  writeListed,
  writeOutcome,
  writeResult,
  writeStart,
  type Carrier,
} from '../subunit/write-events.js';
import type { Account } from '../model/account.js';
import { Drafts } from './drafts.js';

/** The closing failure, encoded in two parts so that padding can go between them. */
interface Closing {
  readonly result: TestResult;
  readonly start: Buffer;
  readonly outcome: Buffer;
}

/**
 * A subunit file that is valid, and fails, at every moment until the run ends:
 *
 *     final results | drafts and running tests | "the run did not finish"
 *
 * Each write is one system call that starts at the first byte to change and restores what follows.
 * The accounts ride on whichever outcome is the last.
 */
export class SubunitFile implements Sink {
  readonly #file: string;
  #descriptor: number | undefined;
  readonly #writer = new PacketWriter();
  #drafts = new Drafts();
  readonly #accounts = new Map<string, Account>();
  #closing: Closing;
  /** The last final result, and where its outcome packet starts. */
  #last: Carrier | undefined;
  #lastAt = 0;
  #finalEnd = 0;
  #draftsEnd = 0;
  #size = 0;

  constructor(file: string, unfinished: TestResult) {
    this.#file = file;
    this.#closing = this.#encodeClosing(unfinished);
    // An empty stream passes, so the old report is overwritten first and cut off afterwards.
    this.#flush(0);
    truncate(this.#fd, this.#size);
    this.#stayOutOfTheWay();
  }

  /** Playwright empties its output folder before its tests, which Windows allows only if nothing in it is open. */
  #stayOutOfTheWay(): void {
    if (process.platform === 'win32' && this.#draftsEnd === 0) this.abandon();
  }

  abandon(): void {
    if (this.#descriptor !== undefined) close(this.#descriptor);
    this.#descriptor = undefined;
  }

  get #fd(): number {
    return (this.#descriptor ??= create(this.#file, { empty: false }));
  }

  write(events: readonly RunEvent[]): void {
    // The file may have been removed with its folder while the tests were being prepared.
    if (this.#finalEnd === 0) this.#descriptor = restore(this.#fd, this.#file);
    const writer = this.#writer;
    let from = this.#draftsEnd;
    for (const event of events) from = Math.min(from, this.#track(event));

    for (const event of events) {
      if (event.type === 'listed') {
        writeListed(writer, event.test);
        this.#last = undefined;
      } else if (event.type === 'finished' || event.type === 'empty') {
        if (event.type === 'finished') writeStart(writer, event.test);
        if (event.type === 'finished') writeAttachments(writer, event.test);
        this.#last = event;
        this.#lastAt = this.#finalEnd + writer.length;
        writeLastPacket(writer, event);
      }
    }
    const finalBytes = writer.length;
    if (finalBytes > 0) from = this.#finalEnd;

    this.#drafts.writeFrom(from, writer);
    const draftsEnd = from + writer.length;
    this.#flush(from);
    this.#finalEnd += finalBytes;
    this.#draftsEnd = draftsEnd;
    this.#stayOutOfTheWay();
  }

  checkpoint(ending: TestResult | undefined): void {
    this.#descriptor = restore(this.#fd, this.#file);
    this.#drafts = new Drafts();
    const accounts = [...this.#accounts.values()];
    const carrier = ending || accounts.length === 0 ? undefined : this.#last;
    const from = carrier ? this.#lastAt : this.#finalEnd;
    if (ending) writeResult(this.#writer, ending, accounts);
    else if (carrier) writeLastPacket(this.#writer, carrier, accounts);
    const size = from + this.#writer.length;
    if (size > from) this.#flush(from);
    if (carrier) this.#finalEnd = size;
    this.#draftsEnd = this.#finalEnd;
    truncate(this.#fd, size);
    this.#size = size;
  }

  end(): void {
    this.checkpoint(undefined);
    close(this.#fd);
  }

  /** Updates the drafts, and returns the offset of the one that the event made stale. */
  #track(event: RunEvent): number {
    if (event.type === 'account') {
      this.#accounts.set(event.account.id, event.account);
      this.#closing = this.#encodeClosing(this.#closing.result);
    }
    if (!event.test) return Infinity;
    const changedAt = this.#drafts.remove(event.test);
    if (event.type === 'drafted' && event.test.id === this.#closing.result.id) {
      this.#closing = this.#encodeClosing(event.test);
    } else if (event.type === 'drafted') {
      this.#drafts.add(event.test);
    } else if (event.type === 'started') {
      this.#drafts.add(interruptedResult(event.test, KILLED));
    }
    return changedAt;
  }

  #encodeClosing(result: TestResult): Closing {
    writeStart(this.#writer, result);
    const start = Buffer.from(this.#writer.take());
    writeAttachments(this.#writer, result);
    writeOutcome(this.#writer, result, [...this.#accounts.values()]);
    return { result, start, outcome: Buffer.from(this.#writer.take()) };
  }

  /** Writes what the writer holds, then the closing failure. */
  #flush(from: number): void {
    const writer = this.#writer;
    const { result, start, outcome } = this.#closing;
    writer.bytes(start);
    // Shrinking would take a second call, with stale bytes in between. Blank text fills the gap.
    const gap = this.#size - (from + writer.length + outcome.length);
    if (gap > 0) {
      const file = { name: 'padding', bytes: Buffer.alloc(gap, ' ') };
      writer.packet({ testId: result.id, mimeType: TEXT_MIME_TYPE, file });
    }
    writer.bytes(outcome);

    const bytes = writer.take();
    try {
      writeAll(this.#fd, bytes, from);
    } catch (error) {
      // A full disk still has the room that the closing failure took before.
      writeAll(this.#fd, Buffer.concat([start, outcome]), this.#finalEnd);
      truncate(this.#fd, this.#finalEnd + start.length + outcome.length);
      throw error;
    }
    this.#size = from + bytes.length;
  }
}
