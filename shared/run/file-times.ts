/**
 * Puts the time of each file on its last result. The time is known only after that test has ended,
 * so the result waits for its file as a draft, which stands if the run dies.
 */
import type { Place, RunEvent, ScopeTime, TestResult } from '../model/events.js';
import type { EventBatcher } from './event-batcher.js';
import type { OpenFile } from './open-test.js';

export class FileTimes {
  readonly #events: EventBatcher;
  readonly #waiting = new Map<OpenFile, { result: TestResult; draft: RunEvent }>();
  readonly #times = new Map<OpenFile, Map<string | undefined, ScopeTime>>();
  /** Those of files that had no result left to wait. They go with the next one. */
  #leftOver: ScopeTime[] = [];

  constructor(events: EventBatcher) {
    this.#events = events;
  }

  add(openFile: OpenFile, { project, file, titles }: Place, milliseconds: number): void {
    if (!(milliseconds >= 0)) return;
    const times = this.#times.get(openFile) ?? new Map<string | undefined, ScopeTime>();
    const suite = file ? undefined : titles?.[0];
    const duration = Math.round(((times.get(suite)?.duration ?? 0) + milliseconds) * 1000) / 1000;
    times.set(suite, {
      project,
      file,
      titles: suite === undefined ? undefined : [suite],
      duration,
    });
    this.#times.set(openFile, times);
  }

  hold(file: OpenFile, result: TestResult): void {
    this.#send(file, []);
    const attachments = result.attachments.filter(
      ({ name }) => name === 'traceback' || name === 'reason',
    );
    const draft = { type: 'drafted', test: { ...result, attachments } } as const;
    this.#waiting.set(file, { result, draft });
    this.#events.noteOutcome(result);
    this.#events.send(draft);
  }

  release(file: OpenFile): void {
    const timings = this.#leftOver.concat([...(this.#times.get(file)?.values() ?? [])]);
    this.#times.delete(file);
    this.#leftOver = this.#send(file, timings) ? [] : timings;
  }

  #send(file: OpenFile, timings: ScopeTime[]): boolean {
    const waiting = this.#waiting.get(file);
    if (!waiting) return false;
    this.#waiting.delete(file);
    this.#events.takeBack(waiting.draft);
    const test = timings.length > 0 ? { ...waiting.result, timings } : waiting.result;
    this.#events.send({ type: 'finished', test });
    return true;
  }
}
