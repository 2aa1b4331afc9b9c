/** The lists that `show` gathers for its summary. Each keeps a bounded number of tests. */
import type { TestIdentity, TestResult } from '../../../shared/model/events.js';
import { Causes } from '../../reports/causes.js';
import {
  causeKeyOf,
  detached,
  durationOf,
  earlierAttempts,
  failureText,
  formatDuration,
} from '../../reports/describe.js';
import { idLines, label, oneLine, resultLine } from './result-lines.js';
import type { Paint } from './screen.js';

/** The first tests of a kind, each with the error that it had. */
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
    const cause = oneLine(
      result.detail === 'known'
        ? failureText(result)
        : (earlierAttempts(result).at(-1)?.text ?? ''),
    );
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

interface FirstFailure {
  readonly name: string;
  readonly error: string;
}

/** The failures whose error an earlier one has shown. */
export class AlikeFailures {
  readonly #causes = new Causes<FirstFailure>(19);
  readonly #paint: Paint;

  constructor(paint: Paint) {
    this.#paint = paint;
  }

  /** Returns the name of the first failure with this error, if that is another. */
  add(failure: TestResult, title: string): string | undefined {
    const name = (): string => label(failure, this.#paint, title);
    const first = (): FirstFailure => ({
      name: name(),
      error: detached(oneLine(failureText(failure))),
    });
    const cause = this.#causes.add(causeKeyOf(failure), first, name);
    return cause && cause.count > 1 ? cause.first.name : undefined;
  }

  blocks(): string[][] {
    const paint = this.#paint;
    return this.#causes.all
      .filter(({ count }) => count > 1)
      .map(({ first, others, count }) => {
        const more = count - 1 - others.length;
        return [
          paint(`${count} failures have the same error, shown above for the first`, 'bold'),
          `    ${paint(first.error, 'red')}`,
          ...[first.name, ...others].map((name) => `  ${paint('✗', 'red')} ${name}`),
          ...(more > 0 ? [`  and ${more} more, which "testwire show --status fail" names`] : []),
        ];
      });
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
