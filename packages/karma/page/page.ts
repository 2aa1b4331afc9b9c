/**
 * Sends events from the page to the reporter. They go by `info`, which keeps its order with console
 * output; Karma's own results may be held back, and name neither a start nor a declaration.
 */
import { startClock } from '../../../shared/portable.js';
import { CHOICE_PATH, type PageEvent, type PageResult, type PageSettings } from '../protocol.js';
import { countRepeats } from './parallel.js';

export interface KarmaContext {
  readonly config?: { readonly testwire?: PageSettings; readonly totalShards?: unknown };
  start: (...args: unknown[]) => unknown;
  result: (...args: unknown[]) => unknown;
  info: (...args: unknown[]) => unknown;
  error: (...args: unknown[]) => unknown;
  complete: (...args: unknown[]) => unknown;
}

const BATCH_MS = 10;

// Taken at load, before a test can fake them.
const later = window.setTimeout.bind(window);
const { stringify } = JSON;
const Request = XMLHttpRequest;
const ticket = Math.random().toString(36).slice(2);
const choiceUrl = new URL(`${CHOICE_PATH}?${ticket}`, location.href).href;

export class Page {
  readonly settings: PageSettings;
  readonly #karma: KarmaContext;
  readonly #send: (info: object) => void;
  readonly #now = startClock();
  readonly #repeatOf: ReturnType<typeof countRepeats> | undefined;
  #queue: PageEvent[] = [];
  #declared = 0;
  #running: { readonly test: number; readonly time: number; heard: boolean } | undefined;
  #suiteStart = 0;
  #begun = false;
  #waiting = false;
  #over = false;

  constructor(karma: KarmaContext, settings: PageSettings) {
    this.settings = settings;
    this.#repeatOf = settings.parallel ? countRepeats() : undefined;
    this.#karma = karma;
    this.#send = karma.info.bind(karma);
    for (const name of ['info', 'error', 'complete'] as const) {
      const original = karma[name].bind(karma);
      karma[name] = (...args) => {
        this.flush();
        // A message after the end would restart Karma's inactivity timer.
        this.#over ||= name !== 'info';
        return original(...args);
      };
    }
  }

  get begun(): boolean {
    return this.#begun;
  }

  get chooses(): boolean {
    return this.settings.mode !== 'run';
  }

  begin(): void {
    this.#begun = true;
    this.post({ type: 'begin' });
  }

  /** Leaves a run to Karma's own results. In a listing or selection, the caller must run no test. */
  giveUp(name: string, version: string | undefined, what: string): void {
    this.post({ type: 'lacks', name, version: version ?? 'in this page', what });
    this.flush();
    this.#over = true;
  }

  post(event: PageEvent): void {
    this.#queue.push(event);
    if (this.#waiting) return;
    this.#waiting = true;
    later(() => {
      this.#waiting = false;
      this.flush();
    }, BATCH_MS);
  }

  flush(): void {
    if (this.#queue.length === 0) return;
    // As text, which spares socket.io its search for binary data in every field.
    if (!this.#over) this.#send({ testwire: stringify(this.#queue) });
    this.#queue = [];
    if (this.#running) this.#running.heard = true;
  }

  declare(titles: readonly string[]): number {
    this.post({ type: 'declare', titles, repeat: this.#repeatOf?.(titles) });
    return this.#declared++;
  }

  /** Only the reporter knows the ids, since `normalize` may be a function. */
  choose(proceed: (chosen: ReadonlySet<number | undefined>) => void): void {
    this.post({ type: 'ask', ticket });
    this.flush();
    const request = new Request();
    request.onloadend = () => {
      try {
        if (request.status !== 200) throw new Error(`${choiceUrl} gave status ${request.status}`);
        proceed(new Set(request.response as number[]));
      } catch (error) {
        this.#karma.error(`testwire could not select the tests: ${String(error)}`);
      }
    };
    request.open('GET', choiceUrl);
    request.responseType = 'json';
    request.send();
  }

  startOutermostSuite(): void {
    this.#suiteStart = this.#now();
  }

  endOutermostSuite(title: string): void {
    this.post({ type: 'time', title, duration: this.#now() - this.#suiteStart });
  }

  start(test: number): void {
    const time = this.#now();
    this.#running = { test, time, heard: false };
    this.post({ type: 'start', test, time });
  }

  /** How long the running test has taken. */
  elapsed(): number {
    return this.#running ? this.#now() - this.#running.time : 0;
  }

  /** Returns whether the reporter believes the test to be running. */
  end(test: number, result: PageResult): boolean {
    const running = this.#running?.test === test ? this.#running : undefined;
    const duration = running ? this.elapsed() : 0;
    this.post({ type: 'end', test, result: { duration, ...result } });
    if (running) this.#running = undefined;
    return running?.heard ?? false;
  }
}
