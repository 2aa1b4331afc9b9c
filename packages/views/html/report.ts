import { readFileSync } from 'node:fs';
import { builtFile } from '../../../shared/process/paths.js';
import type { Attachment, RunEvent, Sink, TestResult } from '../../../shared/model/events.js';
import type { Destination } from '../../../shared/sinks/destination.js';
import type { PageAttachment } from './data.js';
import {
  bytesElement,
  closing,
  notesElement,
  opening,
  resultsElement,
  type Assets,
} from './markup.js';
import { PageFailures } from './page-failures.js';
import { pageResult, textAttachment } from './page-result.js';

const BATCH_CHARACTERS = 1 << 18;

/** Writes one self-contained page, as the results arrive, and keeps none of them. */
export class HtmlReport implements Sink {
  readonly #destination: Destination;
  readonly #folder: string;
  readonly #assets: Assets = {
    script: readFileSync(builtFile('page-script.js'), 'utf8'),
    style: readFileSync(builtFile('page-script.css'), 'utf8'),
  };
  readonly #failures = new PageFailures();
  readonly #notes = new Set<string>();
  /** Held back until there is more to write, so that refused input leaves no half of a page. */
  #opening: string;
  #batch: string[] = [];
  #batchCharacters = 0;
  #storedCount = 0;

  /** `folder` is where the page will lie, and by default the working directory. */
  constructor(destination: Destination, options: { title: string; folder?: string }) {
    this.#folder = options.folder ?? '.';
    this.#destination = destination;
    this.#opening = opening(options.title, this.#assets);
  }

  write(events: readonly RunEvent[]): void {
    for (const event of events) {
      if (event.type === 'finished') this.#add(event.test);
      else if (event.type === 'note') this.#notes.add(event.text);
    }
  }

  end(): void {
    this.#flush();
    this.#append([notesElement(this.#notes), closing(this.#assets)]);
    this.#destination.close();
  }

  #add(result: TestResult): void {
    const failure = this.#failures.add(result);
    const json = JSON.stringify(pageResult(result, failure, (x) => this.#store(x)));
    this.#batch.push(json);
    this.#batchCharacters += json.length;
    if (this.#batchCharacters >= BATCH_CHARACTERS) this.#flush();
  }

  #store(attachment: Attachment): PageAttachment {
    const { name } = attachment;
    if ('text' in attachment) return textAttachment(name, attachment.text, this.#folder);
    const elementId = `bytes-${this.#storedCount++}`;
    this.#append(bytesElement(elementId, attachment.bytes));
    const mimeType = attachment.mimeType.replace(/;.*/s, '').trim().toLowerCase();
    return { name, mimeType, elementId };
  }

  #flush(): void {
    this.#append([resultsElement(this.#batch)]);
    this.#batch = [];
    this.#batchCharacters = 0;
  }

  #append(pieces: Iterable<string>): void {
    if (this.#opening) this.#destination.write([this.#opening]);
    this.#opening = '';
    this.#destination.write(pieces);
  }
}
