import { close, create, truncate, writeAll } from '../../shared/process/files.js';
import type { RunEvent, Sink, TestResult } from '../../shared/model/events.js';
import type { Destination } from '../../shared/sinks/destination.js';
import { EMPTY_V1, encodeV1 } from '../../shared/subunit/v1-encoder.js';

/** Tests cannot overlap in v1, so each is written whole when it has finished. */
function encodeResults(events: readonly RunEvent[]): Buffer {
  return Buffer.concat(
    events.flatMap(({ type, test }) => {
      if (type === 'empty') return Buffer.from(EMPTY_V1);
      return type === 'finished' ? encodeV1(test) : [];
    }),
  );
}

export class Subunit1Stream implements Sink {
  readonly #destination: Destination;

  constructor(destination: Destination) {
    this.#destination = destination;
  }

  write(events: readonly RunEvent[]): void {
    this.#destination.write(encodeResults(events));
  }

  end(): void {
    this.#destination.close();
  }
}

/** A file that ends with the failure `unfinished` at every moment until the run does. */
export class Subunit1File implements Sink {
  readonly #fd: number;
  readonly #closing: Buffer;
  #resultsEnd = 0;

  constructor(file: string, unfinished: TestResult) {
    this.#closing = encodeV1(unfinished);
    this.#fd = create(file, { empty: false });
    writeAll(this.#fd, this.#closing, 0);
    truncate(this.#fd, this.#closing.length);
  }

  write(events: readonly RunEvent[]): void {
    const results = encodeResults(events);
    if (results.length === 0) return;
    try {
      writeAll(this.#fd, Buffer.concat([results, this.#closing]), this.#resultsEnd);
    } catch (error) {
      // A full disk still has the room that the failure took before.
      writeAll(this.#fd, this.#closing, this.#resultsEnd);
      truncate(this.#fd, this.#resultsEnd + this.#closing.length);
      throw error;
    }
    this.#resultsEnd += results.length;
  }

  end(): void {
    truncate(this.#fd, this.#resultsEnd);
    close(this.#fd);
  }
}
