/** Names the tests that run for long, in a log that has no line of progress to show them. */
import { keyOf, type RunEvent } from '../../../shared/model/events.js';
import { escapeControls } from '../../../shared/model/text.js';
import { warn } from '../../../shared/process/files.js';
import { count } from '../../reports/describe.js';

const MINUTE = 60_000;
const LOOK_EVERY_MS = 1000;

interface Running {
  readonly id: string;
  readonly since: number;
  /** When it is next worth a line. */
  minutes: number;
}

export class LongRunners {
  readonly #running = new Map<string, Running>();
  readonly #timer = setInterval(() => this.#look(), LOOK_EVERY_MS).unref();

  write(events: readonly RunEvent[]): void {
    for (const { type, test } of events) {
      if (!test) continue;
      // A selection has no starts, only the drafts that stand if it dies.
      if (type === 'started' || (type === 'drafted' && test.detail === 'interrupted')) {
        this.#running.set(keyOf(test), { id: test.id, since: Date.now(), minutes: 1 });
      } else {
        this.#running.delete(keyOf(test));
      }
    }
  }

  end(): void {
    clearInterval(this.#timer);
  }

  #look(): void {
    for (const test of this.#running.values()) {
      if (Date.now() - test.since < test.minutes * MINUTE) continue;
      warn(`"${escapeControls(test.id)}" has been running for ${count(test.minutes, 'minute')}`);
      test.minutes *= 2;
    }
  }
}
