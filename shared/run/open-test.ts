/** The state of one test, from its declaration to its outcome. */
import { splitStack } from '../model/errors/frames.js';
import type { Settings } from '../options/options.js';
import type { Test } from './api.js';
import { attachmentName, loadAttachment } from './attachments/load.js';
import type { AttachmentSource, Attempt, Worker } from '../model/attempt.js';
import { REPORTED_AS } from '../model/reported-as.js';
import { ConsoleOutput } from '../model/console-output.js';
import type { Attachment, Place, TestResult, TestStart } from '../model/events.js';
import type { RecordedAttempt, Results } from './results.js';
import type { Timeline } from './timeline.js';
import { interruptedText } from '../model/unfinished.js';

const NONE: readonly never[] = [];

/** What a test needs of its run. */
export interface TestOwner {
  readonly settings: Settings;
  readonly results: Results;
  readonly timeline: Timeline;
  started(test: OpenTest, start: TestStart): void;
  drafted(test: OpenTest, result: TestResult): void;
  /** `result` is built on demand, since building one takes a lane. */
  settled(test: OpenTest, last?: Attempt, result?: () => TestResult): void;
  failedLate(test: OpenTest, errors: readonly unknown[]): void;
}

export interface OpenFile {
  readonly place: Place;
  /** Those declared since the file last ended. A set of the open ones would cost far more. */
  readonly tests: OpenTest[];
  /** The last one seen, which also stands for tests that ran nowhere. */
  worker?: Worker;
  slot?: Worker;
  /** How many of `tests` are selected, and so have a result to come. */
  awaited: number;
  ended?: boolean;
}

interface Declaration {
  readonly id: string;
  readonly place: Place;
  /** The place of a test in the same suite, which may be this one. */
  readonly sibling: Place;
  readonly tags: readonly string[];
  readonly selected: boolean;
  readonly file: OpenFile;
}

/** What is known of a test between its first event and its outcome. */
class Progress {
  hasDraft = false;
  place: Place | undefined;
  worker: Worker | undefined;
  runningSince: number | undefined;
  earlier: readonly RecordedAttempt[] = NONE;
  last: RecordedAttempt | undefined;
  attachments: Attachment[] | undefined;
  output: Map<string, ConsoleOutput> | undefined;
}

export class OpenTest implements Test {
  readonly id: string;
  readonly selected: boolean;
  readonly file: OpenFile;

  readonly #owner: TestOwner;
  readonly #tags: readonly string[];
  // Mocha declares all its tests at once, and a place for each would double their memory.
  readonly #sibling: Place;
  readonly #title: string | undefined;
  #line: number | undefined;
  #ending: 'finished' | 'dropped' | undefined;
  /** Apart, and made on first use, since a run may hold a million tests that are not under way. */
  #progress: Progress | undefined;

  constructor(owner: TestOwner, { id, place, sibling, tags, selected, file }: Declaration) {
    this.#owner = owner;
    this.#tags = tags;
    this.id = id;
    this.#sibling = sibling;
    this.#title = place.titles?.at(-1);
    this.#line = place.line;
    this.selected = selected;
    this.file = file;
  }

  get route(): string | undefined {
    return this.#sibling.route;
  }

  get place(): Place {
    if (this.#progress?.place) return this.#progress.place;
    const { project, file, titles: others, route } = this.#sibling;
    const titles = this.#title === undefined ? others : others?.with(-1, this.#title);
    const place = { project, file, titles, route, line: this.#line };
    if (this.#progress) this.#progress.place = place;
    return place;
  }

  get settled(): boolean {
    return this.#ending !== undefined;
  }

  /** Settled with nothing to report, not even in a listing. */
  get dropped(): boolean {
    return this.#ending === 'dropped';
  }

  /** Whether the outputs have heard of this test, and so must be told if it comes to nothing. */
  get announced(): boolean {
    return this.selected && this.#progress?.hasDraft === true;
  }

  start({ time, worker }: { time?: number; worker?: Worker } = {}): void {
    if (this.settled) return;
    const { timeline, results } = this.#owner;
    const start = timeline.believed(time) ?? timeline.now();
    const progress = this.#underWay();
    progress.runningSince = start;
    progress.hasDraft = true;
    const tags = results.tags(this.#tags, this.#workerAfter(worker), false);
    this.#owner.started(this, { id: this.id, route: this.route, place: this.place, tags, start });
  }

  log(stream: 'stdout' | 'stderr', chunk: string | Uint8Array): void {
    if (this.settled) return;
    const streams = (this.#underWay().output ??= new Map<string, ConsoleOutput>());
    let output = streams.get(stream);
    if (!output) {
      output = new ConsoleOutput(this.#owner.settings.maxAttachmentBytes);
      streams.set(stream, output);
    }
    output.append(chunk);
  }

  attach(source: AttachmentSource): void {
    if (this.settled) return;
    const attachments = (this.#underWay().attachments ??= []);
    const { attempt } = source;
    const siblings = attachments.filter((other) => other.attempt === attempt);
    const name = attachmentName(source.name, siblings);
    const attachment = loadAttachment(name, source, this.#owner.settings);
    if (attachment) attachments.push(attempt ? { ...attachment, attempt } : attachment);
  }

  record(attempt: Attempt): void {
    if (this.settled) return;
    const last = this.#add(attempt);
    this.#underWay().hasDraft = true;
    this.#owner.drafted(this, this.#result(last, false));
  }

  finish(...attempts: Attempt[]): void {
    if (this.settled) {
      const late = attempts.at(-1);
      if (late && REPORTED_AS[late.outcome].status === 'fail') {
        this.#owner.failedLate(this, late.errors ?? []);
      }
      return;
    }
    for (const attempt of attempts) this.#add(attempt);
    const last = this.#progress?.last ?? this.#add({ outcome: 'not-run' });
    this.#ending = 'finished';
    this.#owner.settled(this, last.attempt, () => this.#result(last, true));
    this.#progress = undefined;
  }

  abandon(cause: string): void {
    if (this.settled) return;
    if (this.#progress?.runningSince !== undefined) {
      this.finish({ outcome: 'interrupted', errors: [interruptedText(cause)] });
    } else if (this.#progress?.last) {
      this.finish();
    } else {
      this.finish({ outcome: 'not-run', reason: splitStack(cause).heading });
    }
  }

  drop(): void {
    if (this.settled) return;
    this.#ending = 'dropped';
    this.#owner.settled(this);
  }

  #underWay(): Progress {
    return (this.#progress ??= new Progress());
  }

  /** Notes the worker that an event names, if any, and returns the one that the test counts for. */
  #workerAfter(named?: Worker): Worker | undefined {
    const progress = this.#underWay();
    if (named !== undefined) progress.worker = this.file.worker = named;
    return progress.worker ?? this.file.worker;
  }

  #add(attempt: Attempt): RecordedAttempt {
    const { timeline, results } = this.#owner;
    const progress = this.#underWay();
    const start = timeline.believed(attempt.start) ?? progress.runningSince;
    progress.runningSince = undefined;
    if (attempt.line) [this.#line, progress.place] = [attempt.line, undefined];
    const span = timeline.span(start, attempt.duration);
    if (progress.last) progress.earlier = [...progress.earlier, progress.last];
    progress.last = results.record(attempt, span, this.place, this.#workerAfter(attempt.worker));
    return progress.last;
  }

  /** Drafts go without attachments, which can be large and would be written many times. */
  #result(last: RecordedAttempt, final: boolean): TestResult {
    const { earlier } = this.#underWay();
    const attachments = final ? this.#attachments() : NONE;
    const worker = this.#workerAfter();
    const record = { identity: this, tags: this.#tags, worker, earlier, last, attachments };
    return this.#owner.results.ofTest(record, final);
  }

  #attachments(): readonly Attachment[] {
    const { attachments = NONE, output } = this.#underWay();
    if (!output) return attachments;
    return [
      ...attachments,
      ...Array.from(output, ([name, text]) => ({ name, text: String(text) })),
    ];
  }
}
