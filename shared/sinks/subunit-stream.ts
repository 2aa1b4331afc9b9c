import { keyOf, type RunEvent, type Sink } from '../model/events.js';
import { PacketWriter } from '../subunit/encoder.js';
import { writeEmptyRun, writeListed, writeOutcome, writeStart } from '../subunit/write-events.js';
import type { Destination } from './destination.js';

/** subunit v2 for a pipe, where nothing can be taken back and so drafts are left out. */
export class SubunitStream implements Sink {
  readonly #destination: Destination;
  readonly #writer = new PacketWriter();
  readonly #started = new Set<string>();

  constructor(destination: Destination) {
    this.#destination = destination;
  }

  write(events: readonly RunEvent[]): void {
    for (const { type, test } of events) {
      const key = keyOf(test);
      if (type === 'listed') {
        writeListed(this.#writer, test);
      } else if (type === 'empty') {
        writeEmptyRun(this.#writer, test);
      } else if (type === 'started' && !this.#started.has(key)) {
        this.#started.add(key);
        writeStart(this.#writer, test);
      } else if (type === 'finished') {
        if (!this.#started.delete(key)) writeStart(this.#writer, test);
        writeOutcome(this.#writer, test);
      }
    }
    this.#destination.write(this.#writer.take());
  }

  end(): void {
    this.#destination.close();
  }
}
