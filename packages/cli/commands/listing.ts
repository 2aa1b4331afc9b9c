import { existsSync } from 'node:fs';
import { warn } from '../../../shared/process/files.js';
import {
  attachedText,
  type RunEvent,
  type Sink,
  type TestEvent,
} from '../../../shared/model/events.js';
import { terminalText } from '../../../shared/model/text.js';
import type { Destination } from '../../../shared/sinks/destination.js';
import { SubunitStream } from '../../../shared/sinks/subunit-stream.js';
import type { Format } from '../../views/formats.js';

const BEYOND_LATIN_1 = /[\u0100-\uffff]/;

/** Writes the listed tests: as `exists` packets, or in the formats that have none, as lines. */
export class Listing implements Sink {
  readonly #destination: Destination;
  readonly #subunit: Sink | undefined;
  /** The hint is for those who use testr. */
  #hinted = !['.testr.conf', '.stestr.conf'].some((file) => existsSync(file));

  constructor(format: Format, destination: Destination) {
    this.#destination = destination;
    this.#subunit = format === 'subunit' ? new SubunitStream(destination) : undefined;
  }

  write(events: readonly RunEvent[]): void {
    const listed = events.filter((event) => event.type === 'listed');
    if (this.#subunit) this.#subunit.write(listed);
    else this.#destination.write(listed.map(({ test }) => `${test.id}\n`));
    this.#hint(listed);

    for (const { type, test } of events) {
      // testr shows stderr when a listing fails, but no id from the stream.
      if (type !== 'finished') continue;
      const text = terminalText(attachedText(test, 'traceback') ?? '').trimEnd();
      const ownWords = test.errors?.length === 1 ? test.errors[0]?.ownWords : undefined;
      warn(ownWords === undefined ? `${test.id}: ${text}` : terminalText(ownWords));
    }
  }

  end(): void {
    this.#destination.close();
  }

  #hint(listed: readonly TestEvent[]): void {
    const id = this.#hinted
      ? undefined
      : listed.find((x) => BEYOND_LATIN_1.test(x.test.id))?.test.id;
    if (id === undefined) return;
    this.#hinted = true;
    warn(`released testr cannot select ids beyond Latin-1, such as "${id}". Add --ascii for it.`);
  }
}
