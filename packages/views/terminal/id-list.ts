import type { RunEvent, Sink } from '../../../shared/model/events.js';
import { escapeControls } from '../../../shared/model/text.js';
import { durationOf } from '../../reports/describe.js';
import { Fingerprints } from '../../reports/fingerprints.js';
import type { Screen } from './screen.js';

/** Prints each id once, or with `times`, each result with its seconds. */
export class IdList implements Sink {
  readonly #screen: Screen;
  readonly #seen: Fingerprints | undefined;

  constructor(screen: Screen, times: boolean) {
    this.#screen = screen;
    this.#seen = times ? undefined : new Fingerprints();
  }

  write(events: readonly RunEvent[]): void {
    const lines: string[] = [];
    for (const { type, test } of events) {
      if (type !== 'finished' && type !== 'listed') continue;
      if (this.#seen?.add(test.id) === false) continue;
      const id = escapeControls(test.id);
      const duration = !this.#seen && type === 'finished' ? durationOf(test) : undefined;
      lines.push(duration === undefined ? id : `${id} ${(duration / 1000).toFixed(3)}`);
    }
    this.#screen.print(lines);
  }

  end(): void {
    this.#screen.close();
  }
}
