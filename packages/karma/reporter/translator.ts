/** One browser's part in a run. A page that is loaded anew runs everything again. */
import { refuse, type SelectingRun } from '../../../shared/driver/index.js';
import type { Place } from '../../../shared/index.js';
import { hasPrivateApi, interruptedText, REPORTED_AS } from '../../../shared/toolkit.js';
import type { Browser, SpecResult } from '../internals/types.js';
import type { PageEvent, PageResult } from '../protocol.js';
import { attachmentOf, consoleText } from './attachments.js';
import type { Choices } from './choices.js';
import type { Declarations, Entry } from './declarations.js';
import { withPaths } from './errors.js';
import type { Frames } from './frames.js';
import { Interruptions } from './interruptions.js';
import { SuiteTimes } from './suite-times.js';

export interface TranslatorSetup {
  readonly run: SelectingRun;
  readonly browser: Browser;
  readonly declarations: Declarations;
  readonly frames: Frames;
  /** Given in a listing or a selection. */
  readonly choices: Choices | undefined;
  /** Other browsers run the rest of `declarations`. */
  readonly sharesTests: boolean;
  /** `--split` may take this page's suites for all that there are. */
  readonly plansParts: boolean;
}

type Result = Omit<PageResult, 'errors'> & { readonly errors?: readonly unknown[] };

/** karma-parallel gives a test like this to a browser that would have none. */
const FILLER = '[karma-parallel] ';
const UNFOLLOWED = "testwire's script did not run in the page, so it cannot list or select tests.";

export class Translator {
  /** The first failure among Karma's own results, for a run that fails with none in ours. */
  karmaFailure: string | undefined;
  hasTests = false;
  hasSkips = false;

  readonly #setup: TranslatorSetup;
  readonly #run: SelectingRun;
  readonly #place: Place;
  readonly #browserTag: string;
  readonly #interruptions: Interruptions;
  #find: ReturnType<Declarations['forPage']>;
  #entries: (Entry | undefined)[] = [];
  #times = new SuiteTimes();
  #running: Entry | undefined;
  #scripted = false;
  #finished = false;

  constructor(setup: TranslatorSetup) {
    this.#setup = setup;
    this.#run = setup.run;
    this.#place = setup.declarations.place;
    this.#find = setup.declarations.forPage();
    this.#interruptions = new Interruptions(setup);
    this.#browserTag = `browser-${setup.browser.id}`;
    setup.run.beginFile(this.#place, setup.browser.id);
  }

  receive(events: readonly PageEvent[]): void {
    if (this.#finished) return;
    if (this.#setup.plansParts) {
      // A page declares all of its tests in one message.
      const declared = events.filter((event) => event.type === 'declare');
      if (declared.length > 0) this.#run.expectFiles(declared);
    }
    this.#run.batch(() => {
      for (const event of events) this.#handle(event);
    });
  }

  /** Karma's own result stands in where our script does not run. */
  result(result: SpecResult): void {
    const { id, suite = [], description, success, skipped, time, log } = result;
    if (!success && !skipped) {
      this.karmaFailure ??= `Karma counted "${[...suite, description].join(' ')}" as failed`;
    }
    if (this.#scripted || this.#finished) return;
    if (this.#setup.choices) refuse(UNFOLLOWED);
    const number = typeof id === 'string' ? /^spec(\d+)$/.exec(id)?.[1] : undefined;
    const outcome = skipped ? 'skipped' : success ? 'passed' : 'failed';
    const errors = outcome === 'failed' ? log : undefined;
    const entry = this.#declare([...suite, description], undefined, number);
    this.#end(entry, { outcome, errors, duration: time });
  }

  log(message: unknown, level: unknown): void {
    const stream = level === 'error' || level === 'warn' ? 'stderr' : 'stdout';
    this.#running?.test.log(stream, consoleText(message));
  }

  attach(attachment: unknown): void {
    this.#running?.test.attach(attachmentOf(attachment));
  }

  error(error: unknown, state: Browser['lastResult']): void {
    if (!this.#finished) this.#interruptions.error(error, state);
  }

  finish(): void {
    if (this.#finished) return;
    this.#finished = true;
    this.#interruptions.finish();
    this.#times.report(this.#run, this.#place);
    const { cause } = this.#interruptions;
    if (this.#setup.choices && !this.#scripted && !cause) refuse(UNFOLLOWED);
    if (!this.#setup.sharesTests) this.#run.endFile(this.#place, cause);
    else if (cause) for (const entry of this.#entries) this.#own(entry)?.test.abandon(cause);
  }

  #handle(event: PageEvent): void {
    switch (event.type) {
      case 'begin':
        this.#scripted = true;
        this.#restart();
        break;
      case 'lacks':
        hasPrivateApi(false, event, event.what, "the report has only Karma's own results");
        break;
      case 'declare':
        this.#declare(event.titles, event.repeat);
        break;
      case 'drop':
        this.#entries[event.test]?.test.drop();
        break;
      case 'ask':
        this.#answer(event.ticket);
        break;
      case 'start':
        this.#running = this.#own(this.#entries[event.test]);
        this.#running?.test.start({ time: event.time, worker: this.#setup.browser.id });
        break;
      case 'attach':
        this.#running?.test.attach({ name: event.name, body: event.text });
        break;
      case 'end':
        this.#end(this.#entries[event.test], event.result);
        break;
      case 'time':
        this.#times.addSuite(event.title, event.duration);
        break;
      case 'fail':
        if (event.fatal) this.#interruptions.suiteFailed();
        for (const error of event.errors) {
          const scope = { ...this.#place, titles: event.titles };
          this.#run.fail(withPaths(error, this.#setup.frames), scope, event.heading);
        }
    }
  }

  /** The tests keep their ids and outcomes, and the one that was cut off gets another try. */
  #restart(): void {
    const cause = this.#interruptions.restart();
    this.#running?.test.record({ outcome: 'interrupted', errors: [interruptedText(cause)] });
    this.#find = this.#setup.declarations.forPage();
    this.#entries = [];
    this.#times = new SuiteTimes();
    this.#running = undefined;
  }

  #declare(
    titles: readonly string[],
    repeat: number | undefined,
    number = `${this.#entries.length}`,
  ): Entry | undefined {
    const texts = titles.map(String);
    const isFiller = this.#setup.sharesTests && texts[0]?.startsWith(FILLER);
    const tags = [this.#browserTag, `spec-${number}`];
    const entry = isFiller ? undefined : this.#find(texts, tags, repeat);
    if (entry) entry.owner ??= this.#setup.browser.id;
    this.#entries.push(entry);
    return entry;
  }

  #own(entry: Entry | undefined): Entry | undefined {
    return entry?.owner === this.#setup.browser.id ? entry : undefined;
  }

  #answer(ticket: string): void {
    this.hasTests ||= this.#entries.some((entry) => entry && !entry.test.settled);
    const chosen = this.#entries.flatMap((entry, number) => (entry?.test.selected ? number : []));
    this.#setup.choices?.answer(ticket, chosen);
  }

  #end(entry: Entry | undefined, result: Result): void {
    if (!entry) return;
    if (this.#running === entry) this.#running = undefined;
    const { outcome, duration, reason, origin, retried } = result;
    const failed = REPORTED_AS[outcome].status === 'fail';
    if (entry.failed || !(failed || this.#own(entry))) return;
    const errors = result.errors?.map((error) => withPaths(error, this.#setup.frames, origin));
    const attempt = { outcome, duration, reason, errors, worker: this.#setup.browser.id };
    this.#times.addTest(entry.titles, duration);
    this.hasSkips ||= outcome === 'skipped';
    if (retried) {
      entry.test.record(attempt);
    } else {
      entry.failed = failed;
      entry.test.finish(attempt);
    }
  }
}
