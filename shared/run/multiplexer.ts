import type { Output, RunEvent, Sink, TestResult } from '../model/events.js';

/** Feeds several outputs. One that fails is reported once and dropped, and the others go on. */
export class Multiplexer implements Sink {
  readonly #sinks = new Map<Sink, string>();
  readonly #onFault: (message: string) => void;

  constructor(onFault: (message: string) => void) {
    this.#onFault = onFault;
  }

  open(output: Output, unfinished: TestResult): void {
    try {
      this.#sinks.set(output.open(unfinished), output.target);
    } catch (error) {
      this.#report(output.target, error);
    }
  }

  write(events: readonly RunEvent[]): void {
    this.#each((sink) => sink.write(events));
  }

  checkpoint(ending: TestResult | undefined): void {
    this.#each((sink) => sink.checkpoint?.(ending));
  }

  end(): void {
    this.#each((sink) => sink.end());
    this.#sinks.clear();
  }

  #each(call: (sink: Sink) => void): void {
    this.#sinks.forEach((target, sink) => {
      try {
        call(sink);
      } catch (error) {
        this.#sinks.delete(sink);
        sink.abandon?.();
        this.#report(target, error);
      }
    });
  }

  #report(target: string, error: unknown): void {
    const cause = error instanceof Error ? error.message : String(error);
    this.#onFault(`cannot write the report to ${target === '-' ? 'stdout' : target}: ${cause}`);
  }
}
