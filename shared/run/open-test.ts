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
  readonly tags: readonly string[];
  readonly selected: boolean;
  readonly file: OpenFile;
}

export class OpenTest implements Test {
  readonly id: string;
  readonly route: string | undefined;
  place: Place;
  readonly selected: boolean;
  readonly file: OpenFile;
  settled = false;
  /** Settled with nothing to report, not even in a listing. */
  dropped = false;
  /** Whether the outputs have heard of this test, and so must be told if it comes to nothing. */
  announced = false;

  readonly #owner: TestOwner;
  readonly #tags: readonly string[];
  #worker: Worker | undefined;
  #runningSince: number | undefined;
  // Made on first use: a run may hold a million of these objects.
  #attempts: RecordedAttempt[] | undefined;
  #attachments: Attachment[] | undefined;
  #output: Map<string, ConsoleOutput> | undefined;

  constructor(owner: TestOwner, { id, place, tags, selected, file }: Declaration) {
    this.#owner = owner;
    this.#tags = tags;
    this.id = id;
    this.route = place.route;
    this.place = place;
    this.selected = selected;
    this.file = file;
  }

  start({ time, worker }: { time?: number; worker?: Worker } = {}): void {
    if (this.settled) return;
    const { timeline, results } = this.#owner;
    const start = timeline.believed(time) ?? timeline.now();
    this.#runningSince = start;
    this.#noteWorker(worker);
    const tags = results.tags(this.#tags, this.#worker ?? this.file.worker, false);
    this.#owner.started(this, { id: this.id, route: this.route, place: this.place, tags, start });
  }

  log(stream: 'stdout' | 'stderr', chunk: string | Uint8Array): void {
    if (this.settled) return;
    this.#output ??= new Map();
    let output = this.#output.get(stream);
    if (!output) {
      output = new ConsoleOutput(this.#owner.settings.maxAttachmentBytes);
      this.#output.set(stream, output);
    }
    output.append(chunk);
  }

  attach(source: AttachmentSource): void {
    if (this.settled) return;
    this.#attachments ??= [];
    const { attempt } = source;
    const siblings = this.#attachments.filter((other) => other.attempt === attempt);
    const name = attachmentName(source.name, siblings);
    const attachment = loadAttachment(name, source, this.#owner.settings);
    if (attachment) this.#attachments.push(attempt ? { ...attachment, attempt } : attachment);
  }

  record(attempt: Attempt): void {
    if (this.settled) return;
    const last = this.#add(attempt);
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
    const last = this.#attempts?.at(-1) ?? this.#add({ outcome: 'not-run' });
    this.settled = true;
    this.#owner.settled(this, last.attempt, () => this.#result(last, true));
    this.#attempts = this.#attachments = this.#output = undefined;
  }

  abandon(cause: string): void {
    if (this.settled) return;
    if (this.#runningSince !== undefined) {
      this.finish({ outcome: 'interrupted', errors: [interruptedText(cause)] });
    } else if (this.#attempts) {
      this.finish();
    } else {
      this.finish({ outcome: 'not-run', reason: splitStack(cause).heading });
    }
  }

  drop(): void {
    if (this.settled) return;
    this.settled = this.dropped = true;
    this.#owner.settled(this);
  }

  #noteWorker(worker: Worker | undefined): void {
    if (worker !== undefined) this.#worker = this.file.worker = worker;
  }

  #add(attempt: Attempt): RecordedAttempt {
    const { timeline, results } = this.#owner;
    const start = timeline.believed(attempt.start) ?? this.#runningSince;
    this.#runningSince = undefined;
    this.#noteWorker(attempt.worker);
    if (attempt.line) this.place = { ...this.place, line: attempt.line };
    const span = timeline.span(start, attempt.duration);
    const recorded = results.record(attempt, span, this.place, this.#worker ?? this.file.worker);
    (this.#attempts ??= []).push(recorded);
    return recorded;
  }

  /** Drafts go without attachments, which can be large and would be written many times. */
  #result(last: RecordedAttempt, final: boolean): TestResult {
    const attachments = final ? [...(this.#attachments ?? [])] : [];
    if (final && this.#output) {
      for (const [name, output] of this.#output) attachments.push({ name, text: String(output) });
    }
    const record = {
      identity: this,
      tags: this.#tags,
      worker: this.#worker ?? this.file.worker,
      earlier: this.#attempts?.slice(0, -1) ?? [],
      last,
      attachments,
    };
    return this.#owner.results.ofTest(record, final);
  }
}
