/** Passes the child's results on, and adds the failures that a dead child cannot report. */
import type { Message } from '../../../shared/driver/messages.js';
import { describeError, OwnFault } from '../../../shared/model/errors/describe.js';
import {
  attachedText,
  isFailure,
  keyOf,
  type RunEvent,
  type Sink,
  type TestResult,
  type TestStart,
} from '../../../shared/model/events.js';
import { plainText } from '../../../shared/model/text.js';
import {
  DID_NOT_FINISH,
  interruptedResult,
  runFailure,
  withCause,
} from '../../../shared/model/unfinished.js';

import { warnOfUnknownIds } from '../../../shared/run/ids/selection.js';
import type { ChildExit } from './supervise.js';

function withText(result: TestResult, text: string): TestResult {
  return { ...result, errors: undefined, attachments: [{ name: 'traceback', text }] };
}

function howItEnded({ code, signal }: ChildExit): string {
  return signal ? `was ended by ${signal}` : `exited with status ${String(code)}`;
}

export class ResultCollector {
  failed = false;
  /** Why the driver could not do what was asked. */
  refusal: string | undefined;

  readonly #sink: Sink;
  readonly #open = new Map<string, TestStart | TestResult>();
  /** The run's own entry is held back, since only the child's exit settles it. */
  #runDraft: TestResult;
  #runEntry: TestResult | undefined;
  #ended = false;

  constructor(sink: Sink, unfinished: TestResult) {
    this.#sink = sink;
    this.#runDraft = unfinished;
  }

  receive(messages: readonly Message[]): void {
    const events: RunEvent[] = [];
    for (const message of messages) {
      if (message.type === 'end') this.#ended = true;
      else if (message.type === 'unknown') warnOfUnknownIds(message);
      else if (message.type === 'opened' || message.type === 'checkpoint') {
        const test = message.type === 'opened' ? message.unfinished : message.ending;
        if (test) events.push({ type: 'drafted', test: (this.#runDraft = test) });
      } else if (message.type === 'refused') this.refusal = message.reason;
      else if (message.type === 'event' && this.#track(message.event)) events.push(message.event);
    }
    if (events.length > 0) this.#sink.write(events);
  }

  finish(exit: ChildExit): void {
    const cause = `the process ${howItEnded(exit)}`;
    const results = [...this.#open.values()].map((test) =>
      'status' in test ? withCause(test, cause) : interruptedResult(test, cause, Date.now()),
    );
    this.failed ||= results.some(({ status }) => isFailure(status));
    const entry = this.#settleRunEntry(exit, cause);
    if (entry) results.push(entry);
    this.failed ||= entry?.status === 'fail';
    this.#sink.write(results.map((test) => ({ type: 'finished', test })));
    this.#sink.end();
  }

  /** Returns whether the event goes on to the sink now. */
  #track(event: RunEvent): boolean {
    if (event.test.id === this.#runDraft.id) {
      if (event.type === 'drafted') this.#runDraft = event.test;
      if (event.type === 'finished') this.#runEntry = event.test;
      return event.type === 'drafted';
    }
    if (event.type === 'started' || event.type === 'drafted') {
      this.#open.set(keyOf(event.test), event.test);
    } else {
      this.#open.delete(keyOf(event.test));
    }
    if (event.type === 'finished' && isFailure(event.test.status)) this.failed = true;
    return true;
  }

  #settleRunEntry(exit: ChildExit, cause: string): TestResult | undefined {
    const output = plainText(exit.lastOutput).trim();
    const lastOutput = output ? `\nThe last output was:\n${output}\n` : '';
    const { id, tags, start } = this.#runDraft;
    const failure = (text: string): TestResult => runFailure({ id, tags, start }, text);

    if (this.refusal) {
      const error = describeError(new OwnFault(this.refusal));
      return { ...failure(`${error.text}\n`), errors: [error] };
    }
    if (!this.#ended) {
      const text = attachedText(withCause(this.#runDraft, cause), 'traceback') ?? '';
      const ending = this.#runDraft.guess ? '' : `\n${DID_NOT_FINISH}: ${cause}`;
      return failure(`${text.trimEnd()}${ending}\n${lastOutput}`);
    }
    const entry = this.#runEntry;
    if (entry?.status === 'fail') {
      const text = (attachedText(entry, 'traceback') ?? '') + lastOutput;
      return { ...withText(entry, text), errors: entry.errors };
    }
    if (exit.code === 0 || this.failed) return entry;
    return failure(`No test failed, but ${cause}\n${lastOutput}`);
  }
}
