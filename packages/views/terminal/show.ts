/** The view of a run for people. Each error is printed when it first comes, so that little is kept. */
import {
  isAboutInput,
  isFailure,
  keyOf,
  type RunEvent,
  type Sink,
  type TestResult,
} from '../../../shared/model/events.js';
import { escapeControls } from '../../../shared/model/text.js';
import type { Filter } from '../filter.js';
import { count } from '../../reports/describe.js';
import { VERDICT_WORDS, verdictOf, type Verdict } from '../../reports/settle/verdict.js';
import { TestedFiles } from '../../reports/outside-tests.js';
import { failureTitleOf } from '../names.js';
import { detailLines } from './details.js';
import { resultLine, styleOf } from './result-lines.js';
import type { Screen, Style } from './screen.js';
import { AlikeFailures, FirstTests, SlowestTests } from './sections.js';
import { Totals } from '../totals.js';

const SPINNER = '⠋⠙⠹⠸⠼⠴⠦⠧⠇⠏';

const BADGES: Readonly<Record<Verdict, readonly [string, Style]>> = {
  failed: [' FAIL ', 'red'],
  passed: [' PASS ', 'green'],
  skipped: [' SKIP ', 'yellow'],
};

export interface Detail {
  /** Each test that the filter admits gets the details that a failure gets. */
  readonly everyTest?: boolean;
  /** Long attachments are printed, and not only named. */
  readonly whole?: boolean;
  /** Takes from a failure what the reader has seen already. */
  readonly shorten?: (failure: TestResult) => TestResult;
}

export class ShowView implements Sink {
  readonly #screen: Screen;
  readonly #filter: Filter | undefined;
  readonly #detail: Detail;
  readonly #totals = new Totals();
  readonly #files = new TestedFiles();
  readonly #notes = new Set<string>();
  readonly #alike: AlikeFailures;
  readonly #known: FirstTests;
  readonly #flaky: FirstTests;
  readonly #skipped: FirstTests;
  readonly #slowest: SlowestTests;
  /** Kept only while there is a line of progress to name them in. */
  readonly #running: Map<string, string> | undefined;
  #listed = 0;
  #hidden = 0;
  #hiddenFailures = 0;
  #hiddenSkips = 0;
  #frame = 0;
  #endsWithBlank = false;

  /** With a filter every test that it admits is printed, but the verdict is still the run's. */
  constructor(screen: Screen, filter?: Filter, detail: Detail = {}) {
    this.#detail = detail;
    this.#screen = screen;
    this.#filter = filter;
    this.#alike = new AlikeFailures(screen.paint);
    this.#known = new FirstTests('Known failures', 100, screen.paint);
    this.#flaky = new FirstTests('Flaky', 100, screen.paint);
    this.#skipped = new FirstTests('Skipped', 5, screen.paint);
    this.#slowest = new SlowestTests(5, screen.paint);
    if (screen.status((columns) => this.#progress(columns))) this.#running = new Map();
  }

  get failed(): boolean {
    return this.#totals.failures + this.#hiddenFailures > 0;
  }

  write(events: readonly RunEvent[]): void {
    const blocks: string[][] = [];
    for (const event of events) {
      const { type, test } = event;
      if (type === 'note') this.#notes.add(event.text);
      const isRunning = type === 'started' || (type === 'drafted' && test.detail === 'interrupted');
      if (isRunning) this.#running?.set(keyOf(test), test.id);
      else if (test) this.#running?.delete(keyOf(test));
      if (type === 'listed' && (this.#filter?.(test) ?? true)) this.#listed++;
      const lines = type === 'finished' ? this.#add(test) : undefined;
      if (lines) blocks.push(lines);
    }
    this.#screen.print(blocks.flat());
  }

  end(): void {
    const { paint } = this.#screen;
    const sections = [
      ...(this.#filter ? [] : this.#alike.blocks()),
      ...[this.#known, this.#flaky, this.#skipped, this.#slowest].map((list) => list.lines()),
      [...this.#notes].map((note) => `${paint('Note:', 'yellow')} ${escapeControls(note)}`),
      this.#verdict(),
    ];
    this.#screen.status(undefined);
    this.#screen.print(sections.flatMap((lines) => (lines.length > 0 ? this.#apart(lines) : [])));
    this.#screen.close();
  }

  #add(result: TestResult): string[] | undefined {
    const { paint } = this.#screen;
    const failed = isFailure(result.status);
    this.#files.note(result);
    if (this.#filter && !this.#filter(result) && !isAboutInput(result)) {
      this.#hidden++;
      if (failed) this.#hiddenFailures++;
      if (result.status === 'skip') this.#hiddenSkips++;
      return undefined;
    }

    this.#totals.add(result);
    if (result.status !== 'skip') this.#slowest.add(result);
    else if (!this.#filter) this.#skipped.add(result);
    if (result.flaky) this.#flaky.add(result);
    if (result.detail === 'known') this.#known.add(result);
    if (failed) return this.#failure(result);
    if (!this.#filter) return undefined;

    const { everyTest = false, whole = false } = this.#detail;
    if ((everyTest || whole) && result.attachments.some(({ name }) => name !== 'reason')) {
      return this.#apart([resultLine(result, paint), ...detailLines(result, whole, paint)]);
    }
    this.#endsWithBlank = false;
    return [resultLine(result, paint)];
  }

  #failure(failure: TestResult): string[] | undefined {
    const { paint } = this.#screen;
    const { everyTest = false, whole = false, shorten } = this.#detail;
    const title = failureTitleOf(failure, this.#files);
    const first = everyTest || whole ? undefined : this.#alike.add(failure, title);
    if (first !== undefined && !this.#filter) return undefined;

    const line = resultLine(failure, paint, title);
    if (first === undefined) {
      return this.#apart([line, ...detailLines(shorten?.(failure) ?? failure, whole, paint)]);
    }
    this.#endsWithBlank = false;
    return [`${line}  ${paint(`the same error as ${first}`, 'dim')}`];
  }

  #apart(lines: readonly string[]): string[] {
    const before = this.#endsWithBlank ? [] : [''];
    this.#endsWithBlank = true;
    return [...before, ...lines, ''];
  }

  /** It names the test that has run longest, which is the one that hangs if any does. */
  #progress(columns: number): string {
    const { paint } = this.#screen;
    const spinner = SPINNER.charAt(this.#frame++ % SPINNER.length);
    const [id = ''] = this.#running?.values() ?? [];
    const room = Math.max(1, columns - this.#totals.describe().length - 6);
    const name = escapeControls(id);
    const fitted = name.length > room ? `…${name.slice(name.length - room + 1)}` : name;
    const parts = [this.#counts(), fitted && paint(fitted, 'dim')].filter(Boolean);
    return `${paint(spinner, 'cyan')} ${parts.join('  ') || paint('waiting for results', 'dim')}`;
  }

  #counts(): string {
    return this.#totals.describe((text, status) => this.#screen.paint(text, styleOf(status)));
  }

  #verdict(): string[] {
    const { paint } = this.#screen;
    const { tests } = this.#totals;
    if (tests + this.#hidden === 0) {
      const listing = `${count(this.#listed, 'test')} listed, none run`;
      return [this.#listed > 0 ? listing : VERDICT_WORDS.skipped];
    }

    const verdict = verdictOf({
      tests: tests + this.#hidden,
      failed: this.#totals.failures + this.#hiddenFailures,
      skipped: this.#totals.skips + this.#hiddenSkips,
    });
    const [badge, style] = BADGES[verdict];
    const words = verdict === 'skipped' ? `${VERDICT_WORDS.skipped}: ` : '';
    const totals = `${this.#counts()} ${paint(`(${this.#totals.extent()})`, 'dim')}`;
    const lines = [
      `${paint(badge, 'bold', 'inverse', style)} ${words}${tests > 0 ? totals : 'no test matches'}`,
    ];
    if (this.#hidden > 0) {
      const failures = this.#hiddenFailures > 0 ? `, of which ${this.#hiddenFailures} failed` : '';
      lines.push(`       The filters hide ${count(this.#hidden, 'test')}${failures}.`);
    }
    const missing = this.#listed - tests - this.#hidden;
    if (missing > 0) lines.push(`       ${count(missing, 'listed test')} did not run.`);
    return lines;
  }
}
