/** How long each outermost suite took, by which `--split` weighs it. */
import type { Place, Run } from '../../../shared/index.js';

export class SuiteTimes {
  readonly #ofTests = new Map<string, number>();
  readonly #withHooks = new Map<string, number>();

  /** These stand for a test outside any suite, and for a suite whose end is not told. */
  addTest([title = '']: readonly string[], milliseconds = 0): void {
    this.#ofTests.set(title, (this.#ofTests.get(title) ?? 0) + milliseconds);
  }

  addSuite(title: string, milliseconds: number): void {
    this.#withHooks.set(title, (this.#withHooks.get(title) ?? 0) + milliseconds);
  }

  /** A suite that had no test here says nothing about its weight. */
  report(run: Run, browser: Place): void {
    for (const [title, ofTests] of this.#ofTests) {
      const whole = Math.max(ofTests, this.#withHooks.get(title) ?? 0);
      run.timeFile({ ...browser, titles: [title] }, whole);
    }
  }
}
