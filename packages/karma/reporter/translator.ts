/** One browser's part in a run. A page that is loaded anew runs everything again. */
import type { Attempt, Place, Run, Test } from '../../../shared/index.js';
import { interruptedText, REPORTED_AS } from '../../../shared/toolkit.js';
import { attachmentOf } from './attachments.js';
import type { Browser, SpecResult } from '../internals.js';
import type { PageEvent } from '../protocol.js';
import { withPaths, type FormatError } from './errors.js';

export interface TranslatorSetup {
  readonly run: Run;
  readonly browser: Browser;
  readonly place: Place;
  readonly formatError: FormatError;
  readonly answer?: (ticket: string, tests: readonly number[]) => void;
}

interface Entry {
  readonly test: Test;
  readonly titles: readonly string[];
  /** Its failure is on record, so the same after a restart is no news. */
  failed?: boolean;
}

export class Translator {
  /** The first failure among Karma's own results, for a run that fails with none in ours. */
  karmaFailure: string | undefined;

  readonly #setup: TranslatorSetup;
  readonly #run: Run;
  readonly #browserTag: string;
  /** The tests that were declared before a restart, by their titles. */
  readonly #earlier = new Map<string, Entry[]>();
  #entries: Entry[] = [];
  #running: Entry | undefined;
  #scripted = false;
  #finished = false;
  #errorIsRepeat = false;
  /** How the connection was lost. It is no failure if a restart makes up for it. */
  #lost: string | undefined;
  #whyStopped: string | undefined;

  constructor(setup: TranslatorSetup) {
    this.#setup = setup;
    this.#run = setup.run;
    this.#browserTag = `browser-${setup.browser.id}`;
    setup.run.beginFile(setup.place, setup.browser.id);
  }

  receive(events: readonly PageEvent[]): void {
    if (this.#finished) return;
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
    const number = typeof id === 'string' ? /^spec(\d+)$/.exec(id)?.[1] : undefined;
    const outcome = skipped ? 'skipped' : success ? 'passed' : 'failed';
    const errors = outcome === 'failed' ? log : undefined;
    this.#end(this.#declare([...suite, description], number), { outcome, errors, duration: time });
  }

  log(message: unknown, level: unknown): void {
    const stream = level === 'error' || level === 'warn' ? 'stderr' : 'stdout';
    const text = typeof message === 'string' ? message : JSON.stringify(message);
    this.#running?.test.log(stream, `${text}\n`);
  }

  attach(attachment: unknown): void {
    this.#running?.test.attach(attachmentOf(attachment));
  }

  error(error: unknown, { disconnected }: Browser['lastResult']): void {
    if (this.#finished || this.#errorIsRepeat) return;
    const { name } = this.#setup.browser;
    const summary = typeof error === 'string' ? error.split('\n', 1).join() : 'an error';
    this.#whyStopped ??= `${name} stopped: ${summary}`;
    if (disconnected) {
      this.#lost ??= `${name}: ${summary}`;
      this.#run.suspect(this.#lost);
    } else {
      this.#run.fail(withPaths(error, this.#setup.formatError), {}, name);
    }
  }

  finish(): void {
    if (this.#finished) return;
    this.#finished = true;
    if (this.#lost) this.#run.fail(this.#lost);
    this.#run.endFile(this.#setup.place, this.#whyStopped);
  }

  #handle(event: PageEvent): void {
    switch (event.type) {
      case 'begin':
        this.#scripted = true;
        this.#restart();
        break;
      case 'declare':
        this.#declare(event.titles);
        break;
      case 'drop':
        this.#entries[event.test]?.test.drop();
        break;
      case 'ask':
        this.#setup.answer?.(event.ticket, this.#chosen());
        break;
      case 'start':
        this.#running = this.#entries[event.test];
        this.#running?.test.start({ time: event.time });
        break;
      case 'attach':
        this.#running?.test.attach({ name: event.name, body: event.text });
        break;
      case 'end':
        this.#end(this.#entries[event.test], event.result, event.result.retried);
        break;
      case 'fail':
        this.#errorIsRepeat ||= event.fatal ?? false;
        if (event.fatal) this.#whyStopped ??= 'Karma ends the run when a suite fails';
        for (const error of this.#format(event.errors)) {
          this.#run.fail(error, { ...this.#setup.place, titles: event.titles }, event.heading);
        }
    }
  }

  /** The tests keep their ids and outcomes, and the one that was cut off gets another try. */
  #restart(): void {
    const cause = this.#whyStopped ?? `${this.#setup.browser.name} loaded the page again`;
    this.#running?.test.record({ outcome: 'interrupted', errors: [interruptedText(cause)] });
    for (const entry of this.#entries.reverse()) {
      const key = JSON.stringify(entry.titles);
      const repeats = this.#earlier.get(key) ?? [];
      repeats.push(entry);
      this.#earlier.set(key, repeats);
    }
    this.#entries = [];
    this.#running = this.#lost = this.#whyStopped = undefined;
  }

  #declare(titles: readonly string[], number = `${this.#entries.length}`): Entry {
    const earlier = this.#earlier.size > 0 && this.#earlier.get(JSON.stringify(titles))?.pop();
    const { project, route } = this.#setup.place;
    const place = { project, route, titles: titles.map(String) };
    const entry = earlier || {
      test: this.#run.declare(place, [this.#browserTag, `spec-${number}`]),
      titles: place.titles,
    };
    this.#entries.push(entry);
    return entry;
  }

  #chosen(): number[] {
    return this.#entries.flatMap(({ test }, number) => (test.selected ? number : []));
  }

  #end(entry: Entry | undefined, result: Attempt, retried = false): void {
    if (!entry) return;
    if (this.#running === entry) this.#running = undefined;
    const { test } = entry;
    const attempt = result.errors ? { ...result, errors: this.#format(result.errors) } : result;
    if (retried) {
      test.record(attempt);
    } else if (!entry.failed) {
      entry.failed = REPORTED_AS[result.outcome].status === 'fail';
      test.finish(attempt);
    }
  }

  #format(errors: readonly unknown[]): unknown[] {
    return errors.map((error) => withPaths(error, this.#setup.formatError));
  }
}
