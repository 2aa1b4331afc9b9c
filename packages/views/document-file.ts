import { rmSync } from 'node:fs';
import path from 'node:path';
import { moveOver, realPath } from '../../shared/process/files.js';
import type { RunEvent, Sink, TestResult } from '../../shared/model/events.js';

type Open = (file: string, title: string) => Sink;

/** A document is valid only when it is whole, so the file holds one failure until the run ends. */
export class DocumentFile implements Sink {
  readonly #open: Open;
  readonly #file: string;
  readonly #batches: (readonly RunEvent[])[] = [];

  constructor(open: Open, file: string, unfinished: TestResult) {
    this.#open = open;
    this.#file = file;
    this.#replace([[{ type: 'finished', test: unfinished }]]);
  }

  write(events: readonly RunEvent[]): void {
    this.#batches.push(
      events.filter(({ type }) => type === 'finished' || type === 'empty' || type === 'note'),
    );
  }

  end(): void {
    this.#replace(this.#batches);
  }

  #replace(batches: readonly (readonly RunEvent[])[]): void {
    const file = realPath(this.#file);
    const temporary = `${file}.${process.pid}.tmp`;
    try {
      const report = this.#open(temporary, path.basename(this.#file));
      for (const events of batches) report.write(events);
      report.end();
      moveOver(temporary, file);
    } finally {
      rmSync(temporary, { force: true });
    }
  }
}
