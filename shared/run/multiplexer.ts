import type { Output, RunEvent, Sink, TestResult } from '../model/events.js';
import { processSecrets } from '../process/secrets/secrets.js';

/** Feeds several outputs, and keeps secrets out. One that fails is reported once and dropped, and the others go on. */
export class Multiplexer implements Sink {
  readonly #sinks = new Map<Sink, string>();
  readonly #secrets = processSecrets();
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
    const safe = this.#secrets.hideInEvents(events);
    this.#each((sink) => sink.write(safe));
  }

  checkpoint(ending: TestResult | undefined): void {
    const safe = ending && this.#secrets.hideInResult(ending);
    this.#each((sink) => sink.checkpoint?.(safe));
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
