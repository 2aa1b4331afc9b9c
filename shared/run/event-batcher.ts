import { boundText } from '../model/bounded-text.js';
import {
  attachedText,
  isFailure,
  type RunEvent,
  type Sink,
  type TestResult,
} from '../model/events.js';

const MAX_KEPT_FAILURES = 50;
const MAX_KEPT_BYTES = 4096;

/** Passes events to a sink, together if they arise in one batch, and notes whether any failed. */
export class EventBatcher {
  /** The first failures that were reported, by id, each with the start of its text. */
  readonly failures = new Map<string, string>();
  hasResults = false;
  readonly #sink: Sink;
  readonly #afterWrite: () => void;
  #events: RunEvent[] = [];
  #depth = 0;

  constructor(sink: Sink, afterWrite: () => void) {
    this.#sink = sink;
    this.#afterWrite = afterWrite;
  }

  get firstFailure(): string | undefined {
    return this.failures.keys().next().value;
  }

  noteOutcome(result: TestResult): void {
    this.hasResults = true;
    if (!isFailure(result.status) || this.failures.size >= MAX_KEPT_FAILURES) return;
    this.failures.set(
      result.id,
      boundText(attachedText(result, 'traceback') ?? '', MAX_KEPT_BYTES),
    );
  }

  /** Spares the sink an event of this batch that another has made needless. */
  takeBack(event: RunEvent): void {
    const index = this.#events.lastIndexOf(event);
    if (index >= 0) this.#events.splice(index, 1);
  }

  send(event: RunEvent): void {
    if (event.type === 'finished') this.noteOutcome(event.test);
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
