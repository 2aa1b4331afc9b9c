import { isFailure, type RunEvent, type Sink } from '../model/events.js';

/** Passes events to a sink, together if they arise in one batch, and notes whether any failed. */
export class EventBatcher {
  /** The id of the first failure that was reported. */
  firstFailure: string | undefined;
  readonly #sink: Sink;
  readonly #afterWrite: () => void;
  #events: RunEvent[] = [];
  #depth = 0;

  constructor(sink: Sink, afterWrite: () => void) {
    this.#sink = sink;
    this.#afterWrite = afterWrite;
  }

  send(event: RunEvent): void {
    if (event.type === 'finished' && isFailure(event.test.status)) {
      this.firstFailure ??= event.test.id;
    }
    this.#events.push(event);
    if (this.#depth === 0) this.flush();
  }

  batch(report: () => void): void {
    this.#depth++;
    try {
      report();
    } finally {
      if (--this.#depth === 0) this.flush();
    }
  }

  flush(): void {
    const events = this.#events;
    if (events.length === 0) return;
    this.#events = [];
    this.#sink.write(events);
    this.#afterWrite();
  }
}
