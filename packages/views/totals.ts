import type { Status, TestResult } from '../../shared/model/events.js';
import { count, formatDuration } from '../reports/describe.js';
import { verdictOf, type Verdict } from '../reports/settle/verdict.js';

export class Totals {
  tests = 0;
  flaky = 0;
  known = 0;
  readonly #byStatus: Record<Status, number> = {
    success: 0,
    fail: 0,
    skip: 0,
    xfail: 0,
    uxsuccess: 0,
  };
  #first = Infinity;
  #last = -Infinity;

  get failures(): number {
    return this.#byStatus.fail + this.#byStatus.uxsuccess;
  }

  get skips(): number {
    return this.#byStatus.skip;
  }

  get verdict(): Verdict {
    return verdictOf({ tests: this.tests, failed: this.failures, skipped: this.skips });
  }

  add({ status, detail, flaky, start, stop }: TestResult): void {
    this.tests++;
    this.#byStatus[status]++;
    if (flaky) this.flaky++;
    if (detail === 'known') this.known++;
    if (start !== undefined && start < this.#first) this.#first = start;
    if (stop !== undefined && stop > this.#last) this.#last = stop;
  }

  /** Such as "2 failed, 40 passed". */
  describe(paint: (text: string, status: Status) => string = (text) => text): string {
    const { success, fail, skip, xfail, uxsuccess } = this.#byStatus;
    const parts: [Status, number, string, string?][] = [
      ['fail', fail, 'failed', 'failed'],
      ['uxsuccess', uxsuccess, 'unexpected pass', 'unexpected passes'],
      ['success', success, 'passed', 'passed'],
      ['xfail', this.known, 'known failure'],
      ['xfail', xfail - this.known, 'expected failure'],
      ['skip', skip, 'skipped', 'skipped'],
    ];
    return parts
      .flatMap(([status, number, ...nouns]) =>
        number > 0 ? paint(count(number, ...nouns), status) : [],
      )
      .join(', ');
  }

  /** Such as "42 tests, 1 flaky, 3.20 s". The time is from the first start to the last stop. */
  extent(): string {
    const span = this.#last - this.#first;
    const flaky = this.flaky > 0 && `${this.flaky} flaky`;
    return [count(this.tests, 'test'), flaky, span > 0 && formatDuration(span)]
      .filter(Boolean)
      .join(', ');
  }
}
