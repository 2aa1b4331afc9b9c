import { readFileSync } from 'node:fs';
import { builtFile } from '../../../../shared/process/paths.js';
import type { Attachment, RunEvent, Sink, TestResult } from '../../../../shared/model/events.js';
import { isWorkerTag } from '../../../../shared/model/tags.js';
import { escapeControls, terminalText } from '../../../../shared/model/text.js';
import type { Destination } from '../../../../shared/sinks/destination.js';
import type { PageAttachment, PageResult } from './data.js';
import { bytesElement, closing, opening, resultsElement, type Assets } from './markup.js';

const BATCH_CHARACTERS = 1 << 18;

/** What a Bryton script printed, if that says more than whether it passed. */
function printedVerdict({ verdict = {} }: TestResult): Attachment[] {
  const saysMore = Object.keys(verdict).some((key) => key !== 'success');
  return saysMore ? [{ name: 'verdict', text: JSON.stringify(verdict, null, 2) }] : [];
}

/** Writes one self-contained page, as the results arrive, and keeps none of them. */
export class HtmlReport implements Sink {
  readonly #destination: Destination;
  readonly #assets: Assets = {
    script: readFileSync(builtFile('cli-page.js'), 'utf8'),
    style: readFileSync(builtFile('cli-page.css'), 'utf8'),
  };
  /** Held back until there is more to write, so that refused input leaves no half of a page. */
  #opening: string;
  #batch: string[] = [];
  #batchCharacters = 0;
  #storedCount = 0;

  constructor(destination: Destination, options: { title: string }) {
    this.#destination = destination;
    this.#opening = opening(options.title, this.#assets);
  }

  write(events: readonly RunEvent[]): void {
    for (const { type, test } of events) {
      if (type !== 'finished') continue;
      const json = JSON.stringify(this.#pageResult(test));
      this.#batch.push(json);
      this.#batchCharacters += json.length;
      if (this.#batchCharacters >= BATCH_CHARACTERS) this.#flush();
    }
  }

  end(): void {
    this.#flush();
    this.#append([closing(this.#assets)]);
    this.#destination.close();
  }

  #pageResult(result: TestResult): PageResult {
    const { id, route, status, tags, start, stop } = result;
    const attachments = [...result.attachments, ...printedVerdict(result)];
    return {
      id: escapeControls(id),
      route,
      status,
      tags,
      worker: tags.filter(isWorkerTag).sort().join(' ') || undefined,
      start,
      stop,
      attachments: attachments.length > 0 ? attachments.map((x) => this.#store(x)) : undefined,
    };
  }

  #store(attachment: Attachment): PageAttachment {
    const { name } = attachment;
    if ('text' in attachment) return { name, text: terminalText(attachment.text) };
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
