/** Decides what a test or a failed scope is reported as: its status, tags and attachments. */
import type { Settings } from '../options/options.js';
import type { Attempt, Worker } from '../model/attempt.js';
import { REPORTED_AS } from '../model/reported-as.js';
import { boundText } from '../model/bounded-text.js';
import { describeError } from '../model/errors/describe.js';
import {
  isFailure,
  stopAfter,
  joinErrors,
  type Attachment,
  type EarlierAttempt,
  type Place,
  type TestError,
  type TestIdentity,
  type TestResult,
} from '../model/events.js';

import type { ScriptAttempt } from './driver-api.js';
import { Lanes } from './lanes.js';
import { cleanTags, isWorkerTag } from '../model/tags.js';
import { plainText } from '../model/text.js';
import { withSource } from './sources.js';
import type { Span } from './timeline.js';

export interface RecordedAttempt extends Span {
  readonly attempt: Attempt;
  readonly worker: Worker | undefined;
  readonly errors: readonly TestError[];
}

export interface TestRecord {
  readonly identity: TestIdentity;
  readonly tags: readonly string[];
  readonly worker: Worker | undefined;
  readonly earlier: readonly RecordedAttempt[];
  readonly last: RecordedAttempt;
  readonly attachments: readonly Attachment[];
}

const NONE: readonly never[] = [];

export class Results {
  readonly lanes = new Lanes();
  readonly #settings: Settings;
  readonly #tagsLanes: boolean;
  /** Most tests have no tags of their own, and share this list with the one before. */
  #plainTags: readonly string[] = NONE;

  constructor(settings: Settings) {
    this.#settings = settings;
    this.#tagsLanes = settings.workerTags && !settings.tags.some(isWorkerTag);
  }

  /** `test` is where an error that has no frame of its own is placed. */
  describe(errors: readonly unknown[], heading?: string, test?: Place): TestError[] {
    const prefix = heading ? `${plainText(heading)}:\n` : '';
    return errors.map((error) => {
      const bare = describeError(error);
      // The frames in another program's output do not start from our root.
      const described = bare.quotes ? bare : withSource(bare, this.#settings.root, test);
      const { message, text } = described;
      return { ...described, message: this.#bound(message), text: this.#bound(prefix + text) };
    });
  }

  /** Describes the errors at once, since a test may go on to change them. */
  record(
    attempt: Attempt,
    { start, stop }: Span,
    place: Place,
    worker: Worker | undefined,
  ): RecordedAttempt {
    const { explanation, status } = REPORTED_AS[attempt.outcome];
    const thrown = attempt.errors?.length ? attempt.errors : explanation && [explanation];
    const errors = thrown ? this.describe(thrown, undefined, place) : NONE;
    return {
      attempt,
      worker,
      start,
      stop: status === 'skip' ? stop : stopAfter(start, stop),
      errors,
    };
  }

  tags(own: readonly string[], worker: Worker | undefined, final: boolean): readonly string[] {
    const configured = this.#settings.tags;
    const tags = own.length > 0 ? [...new Set([...configured, ...cleanTags(own)])] : configured;
    if (!this.#tagsLanes) return tags;
    const lane = this.lanes.tag(worker, final);
    if (own.length > 0) return [...tags, lane];
    if (this.#plainTags.at(-1) !== lane) this.#plainTags = [...tags, lane];
    return this.#plainTags;
  }

  ofTest(test: TestRecord, final: boolean): TestResult {
    const { identity, earlier, last } = test;
    const { outcome, reason, tags, lasting, verdict } = last.attempt as ScriptAttempt;
    const { status, detail } = REPORTED_AS[outcome];
    const attachments = test.attachments.slice();

    earlier.forEach(({ errors }, index) => {
      if (errors.length === 0) return;
      attachments.push({ ...this.#traceback(errors), attempt: index + 1 });
    });
    const failedBefore = earlier.some((x) => REPORTED_AS[x.attempt.outcome].status === 'fail');
    if (reason) attachments.push({ name: 'reason', text: this.#bound(plainText(reason)) });
    if (last.errors.length > 0) attachments.push(this.#traceback(last.errors));

    return {
      id: identity.id,
      route: identity.route,
      place: identity.place,
      status: outcome === 'unexpected-pass' ? this.#settings.unexpectedPass : status,
      detail,
      flaky: (failedBefore && !isFailure(status) && outcome !== 'not-run') || undefined,
      lasting: (lasting && isFailure(status)) || undefined,
      tags: this.tags(tags ? [...test.tags, ...tags] : test.tags, test.worker, final),
      start: last.start,
      stop: last.stop,
      attachments,
      errors: last.errors,
      attempts: earlier.length > 0 ? earlier.map((x) => this.#earlierAttempt(x, last)) : undefined,
      verdict,
    };
  }

  /** Without errors this is a success: a scope that was asked for and proved healthy. */
  ofScope(
    scope: TestIdentity & { readonly errors: readonly TestError[]; readonly time: number },
    worker: Worker | undefined,
    final: boolean,
  ): TestResult {
    const { id, route, place, errors, time } = scope;
    const failed = errors.length > 0;
    return {
      id,
      route,
      place,
      status: failed ? 'fail' : 'success',
      entry: place?.file || place?.titles?.length ? 'scope' : 'run',
      tags: this.tags(NONE, worker, final),
      start: time,
      stop: stopAfter(time),
      attachments: failed ? [this.#traceback(errors)] : [],
      errors,
    };
  }

  /** Some frameworks time only all attempts together, and then the times of one are unknown. */
  #earlierAttempt(
    { attempt, worker, start, stop }: RecordedAttempt,
    last: RecordedAttempt,
  ): EarlierAttempt {
    const moved = this.#tagsLanes && worker !== last.worker;
    return {
      status: REPORTED_AS[attempt.outcome].status,
      ...(start !== last.start &&
        (attempt.start ?? attempt.duration) !== undefined && { start, stop }),
      lane: moved ? this.lanes.tag(worker, false) : undefined,
    };
  }

  #traceback(errors: readonly TestError[]): Attachment {
    return { name: 'traceback', text: this.#bound(joinErrors(errors)) };
  }

  #bound(text: string): string {
    return boundText(text, this.#settings.maxAttachmentBytes);
  }
}
