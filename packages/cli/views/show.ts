/** The view of a run for people. Failures are printed as they come, so that little is kept. */
import {
  isFailure,
  keyOf,
  type RunEvent,
  type Sink,
  type TestIdentity,
  type TestResult,
} from '../../../shared/run/events.js';
import { escapeControls } from '../../../shared/run/text.js';
import { isDamage } from '../read/damage.js';
import type { Filter } from '../read/filter.js';
import { count, durationOf, earlierAttempts, formatDuration } from './describe.js';
import { failureLines, label, oneLine, resultLine } from './result-lines.js';
import type { Screen } from './screen.js';
import { Totals } from './totals.js';

const SLOWEST = 5;
const MAX_FLAKY = 100;
const SPINNER = '⠋⠙⠹⠸⠼⠴⠦⠧⠇⠏';

export class ShowView implements Sink {
  readonly #screen: Screen;
  readonly #filter: Filter | undefined;
  readonly #totals = new Totals();
  readonly #slowest: { readonly test: TestIdentity; readonly duration: number }[] = [];
  readonly #flakyLines: string[] = [];
  /** Kept only while there is a line of progress to name them in. */
  readonly #running: Map<string, string> | undefined;
  #flaky = 0;
  #listed = 0;
  #hidden = 0;
  #hiddenFailures = 0;
  #frame = 0;
  #endsWithBlank = false;

  /** With a filter every test that it admits is printed, but the verdict is still the run's. */
  constructor(screen: Screen, filter?: Filter) {
    this.#screen = screen;
    this.#filter = filter;
    if (screen.status((columns) => this.#progress(columns))) this.#running = new Map();
  }

  get failed(): boolean {
    return this.#totals.failures + this.#hiddenFailures > 0;
  }

  write(events: readonly RunEvent[]): void {
    const blocks: string[][] = [];
    for (const { type, test } of events) {
      if (type === 'started') this.#running?.set(keyOf(test), test.id);
      else this.#running?.delete(keyOf(test));
      if (type === 'listed' && (this.#filter?.(test) ?? true)) this.#listed++;
      const lines = type === 'finished' ? this.#add(test) : undefined;
      if (lines) blocks.push(lines);
    }
    this.#screen.print(blocks.flat());
  }

  end(): void {
    const sections = [this.#flakySection(), this.#slowestSection(), this.#verdict()];
    this.#screen.status(undefined);
    this.#screen.print(sections.flatMap((lines) => (lines.length > 0 ? this.#apart(lines) : [])));
    this.#screen.close();
  }

  #add(result: TestResult): string[] | undefined {
    const { paint } = this.#screen;
    const failed = isFailure(result.status);
    if (this.#filter && !this.#filter(result) && !isDamage(result)) {
      this.#hidden++;
      if (failed) this.#hiddenFailures++;
      return undefined;
    }

    this.#totals.add(result);
    this.#rank(result);
    if (failed) return this.#apart(failureLines(result, paint));
    if (result.tags.includes('flaky') && ++this.#flaky <= MAX_FLAKY) {
      const cause = oneLine(earlierAttempts(result).at(-1)?.text ?? '');
      this.#flakyLines.push(`  ${resultLine(result, paint)}`);
      if (cause) this.#flakyLines.push(`      ${paint(cause, 'dim')}`);
    }
    if (!this.#filter) return undefined;
    this.#endsWithBlank = false;
    return [resultLine(result, paint)];
  }

  #apart(lines: readonly string[]): string[] {
    const before = this.#endsWithBlank ? [] : [''];
    this.#endsWithBlank = true;
    return [...before, ...lines, ''];
  }

  #rank(result: TestResult): void {
    const duration = durationOf(result) ?? 0;
    if (duration <= (this.#slowest[SLOWEST - 1]?.duration ?? 0) || result.status === 'skip') return;
    this.#slowest.push({ test: { id: result.id, route: result.route }, duration });
    this.#slowest.sort((a, b) => b.duration - a.duration).splice(SLOWEST);
  }

  /** It names the test that has run longest, which is the one that hangs if any does. */
  #progress(columns: number): string {
    const { paint } = this.#screen;
    const spinner = SPINNER.charAt(this.#frame++ % SPINNER.length);
    const [id = ''] = this.#running?.values() ?? [];
    const room = Math.max(1, columns - this.#totals.describe((text) => text).length - 6);
    const name = escapeControls(id);
    const fitted = name.length > room ? `…${name.slice(name.length - room + 1)}` : name;
    const parts = [this.#totals.describe(paint), fitted && paint(fitted, 'dim')].filter(Boolean);
    return `${paint(spinner, 'cyan')} ${parts.join('  ')}`;
  }

  #flakySection(): string[] {
    if (this.#flaky === 0) return [];
    const more = this.#flaky > MAX_FLAKY ? [`  and ${this.#flaky - MAX_FLAKY} more`] : [];
    return [this.#screen.paint('Flaky', 'bold', 'yellow'), ...this.#flakyLines, ...more];
  }

  #slowestSection(): string[] {
    if (this.#slowest.length === 0) return [];
    const { paint } = this.#screen;
    const width = Math.max(...this.#slowest.map(({ duration }) => formatDuration(duration).length));
    const lines = this.#slowest.map(
      ({ test, duration }) =>
        `  ${paint(formatDuration(duration).padStart(width), 'dim')}  ${label(test, paint)}`,
    );
    return [paint('Slowest', 'bold'), ...lines];
  }

  #verdict(): string[] {
    const { paint } = this.#screen;
    const { tests, span } = this.#totals;
    if (tests + this.#hidden === 0) {
      return [
        this.#listed > 0 ? `${count(this.#listed, 'test')} listed, none run` : 'No tests ran',
      ];
    }

    const badge = this.failed
      ? paint(' FAIL ', 'bold', 'inverse', 'red')
      : paint(' PASS ', 'bold', 'inverse', 'green');
    const flaky = this.#flaky > 0 ? `, ${this.#flaky} flaky` : '';
    const extent = `(${count(tests, 'test')}${flaky}${span ? `, ${formatDuration(span)}` : ''})`;
    const totals = `${this.#totals.describe(paint)} ${paint(extent, 'dim')}`;
    const lines = [`${badge} ${tests > 0 ? totals : 'no test matches'}`];
    if (this.#hidden > 0) {
      const failures = this.#hiddenFailures > 0 ? `, of which ${this.#hiddenFailures} failed` : '';
      lines.push(`       The filters hide ${count(this.#hidden, 'test')}${failures}.`);
    }
    const missing = this.#listed - tests - this.#hidden;
    if (missing > 0) lines.push(`       ${count(missing, 'listed test')} did not run.`);
    return lines;
  }
}
