import type { RunEvent, Sink, TestResult } from '../../../shared/model/events.js';

/** An output that can begin again, as it does for each round of watch mode. */
export class Restartable implements Sink {
  readonly #open: () => Sink;
  #sink: Sink;

  constructor(open: () => Sink) {
    this.#open = open;
    this.#sink = open();
  }

  restart(): void {
    this.#sink.abandon?.();
    this.#sink = this.#open();
  }

  write(events: readonly RunEvent[]): void {
    this.#sink.write(events);
  }

  checkpoint(ending: TestResult | undefined): void {
    this.#sink.checkpoint?.(ending);
  }

  abandon(): void {
    this.#sink.abandon?.();
  }

  end(): void {
    this.#sink.end();
  }
}
