import type { Status, TestResult } from '../../../../shared/model/events.js';
import { count } from '../describe.js';
import type { Paint, Style } from './screen.js';

export class Totals {
  tests = 0;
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

  /** Milliseconds from the first start to the last stop, or 0 if there are no times. */
  get span(): number {
    return Math.max(0, this.#last - this.#first);
  }

  add({ status, start, stop }: TestResult): void {
    this.tests++;
    this.#byStatus[status]++;
    if (start !== undefined && start < this.#first) this.#first = start;
    if (stop !== undefined && stop > this.#last) this.#last = stop;
  }

  /** Such as "2 failed, 40 passed". */
  describe(paint: Paint): string {
    const { success, fail, skip, xfail, uxsuccess } = this.#byStatus;
    const parts: [number, string, Style][] = [
      [fail, `${fail} failed`, 'red'],
      [uxsuccess, count(uxsuccess, 'unexpected pass', 'unexpected passes'), 'red'],
      [success, `${success} passed`, 'green'],
      [xfail, count(xfail, 'expected failure'), 'cyan'],
      [skip, `${skip} skipped`, 'yellow'],
    ];
    return parts.flatMap(([n, text, style]) => (n > 0 ? paint(text, style) : [])).join(', ');
  }
}
