/** The lists that `show` gathers for its summary. Each keeps a bounded number of tests. */
import type { TestIdentity, TestResult } from '../../../shared/model/events.js';
import { durationOf, earlierAttempts, formatDuration } from '../../reports/describe.js';
import { idLines, label, oneLine, resultLine } from './result-lines.js';
import type { Paint } from './screen.js';

/** The first tests of a kind, each with the error of its last failed attempt. */
export class FirstTests {
  count = 0;
  readonly #heading: string;
  readonly #limit: number;
  readonly #paint: Paint;
  readonly #lines: string[] = [];

  constructor(heading: string, limit: number, paint: Paint) {
    this.#heading = heading;
    this.#limit = limit;
    this.#paint = paint;
  }

  add(result: TestResult): void {
    if (++this.count > this.#limit) return;
    const cause = oneLine(earlierAttempts(result).at(-1)?.text ?? '');
    this.#lines.push(`  ${resultLine(result, this.#paint)}`);
    if (!cause) return;
    this.#lines.push(
      ...idLines(result, '      ', this.#paint),
      `      ${this.#paint(cause, 'dim')}`,
    );
  }

  lines(): string[] {
    if (this.count === 0) return [];
    const more = this.count > this.#limit ? [`  and ${this.count - this.#limit} more`] : [];
    return [this.#paint(this.#heading, 'bold'), ...this.#lines, ...more];
  }
}

export class SlowestTests {
  readonly #limit: number;
  readonly #paint: Paint;
  readonly #tests: (TestIdentity & { readonly duration: number })[] = [];
  #threshold = 0;

  constructor(limit: number, paint: Paint) {
    this.#limit = limit;
    this.#paint = paint;
  }

  add(result: TestResult): void {
    const duration = durationOf(result) ?? 0;
    if (duration <= this.#threshold) return;
    this.#tests.push({ id: result.id, route: result.route, place: result.place, duration });
    this.#tests.sort((a, b) => b.duration - a.duration).splice(this.#limit);
    this.#threshold = this.#tests[this.#limit - 1]?.duration ?? 0;
  }

  lines(): string[] {
    if (this.#tests.length === 0) return [];
    const paint = this.#paint;
    const width = Math.max(...this.#tests.map(({ duration }) => formatDuration(duration).length));
    const lines = this.#tests.map((test) => {
      const time = formatDuration(test.duration).padStart(width);
      return `  ${paint(time, 'dim')}  ${label(test, paint)}`;
    });
    return [paint('Slowest', 'bold'), ...lines];
  }
}
