/** What the command knows of one run, from which it can tell the rest if the run dies. */
import type { Message } from '../../../shared/driver/messages.js';
import {
  keyOf,
  tracebackIn,
  type RunEvent,
  type TestResult,
  type TestStart,
} from '../../../shared/model/events.js';
import {
  DID_NOT_FINISH,
  interruptedResult,
  runFailure,
  withCause,
} from '../../../shared/model/unfinished.js';
import type { UnknownIds } from '../../../shared/run/ids/selection.js';
import type { Account } from '../../../shared/model/account.js';

/** A failure in the name of a run's own entry. */
export function failureOf(run: TestStart, text: string): TestResult {
  const { id, place, tags, start, shard, part } = run;
  return runFailure({ id, place, tags, start, shard, part }, text);
}

export function withMoreText(result: TestResult, more: string): TestResult {
  return { ...result, attachments: [{ name: 'traceback', text: tracebackIn(result) + more }] };
}

export class RunRecord {
  /** The run's own entry as it stands. It is held back, since only the child's exit settles it. */
  draft: TestResult;
  pid: number | undefined;
  ended = false;
  /** Why it could not do what was asked. */
  refusal: string | undefined;
  /** Undefined until a selection has ended. */
  unknown: UnknownIds | undefined;
  /** Its word that it had no tests. */
  empty: TestStart | undefined;

  /** A testwire command below this one sends an account for each of its passes. */
  readonly accounts = new Map<string, Account>();
  readonly notes: string[] = [];

  readonly #open = new Map<string, TestStart | TestResult>();
  #entry: TestResult | undefined;

  constructor(unfinished: TestResult) {
    this.draft = unfinished;
  }

  /** What it goes by in every pass. A testwire command below this one has one for each of its runs. */
  get invocations(): string[] {
    return [...this.accounts.values()].flatMap(({ runs }) =>
      runs.flatMap((x) => x.invocation ?? []),
    );
  }

  /** Returns the event that can go on to the report now, if the message holds one. */
  hear(message: Message): RunEvent | undefined {
    switch (message.type) {
      case 'opened':
        this.pid = message.pid;
        return this.#track({ type: 'drafted', test: (this.draft = message.unfinished) });
      case 'checkpoint':
        // A success must not take the place of the failure that stands until the end.
        if (message.ending?.status !== 'fail') break;
        return this.#track({ type: 'drafted', test: message.ending });
      case 'event':
        return this.#track(message.event);
      case 'unknown':
        this.unknown = message;
        break;
      case 'refused':
        this.refusal = message.reason;
        break;
      case 'end':
        this.ended = true;
        if (this.#entry?.status === 'fail') return { type: 'drafted', test: this.#entry };
        return { type: 'withdrawn', test: { id: this.draft.id } };
      case 'script':
      case 'unattached':
    }
    return undefined;
  }

  /** The results of the tests that were still open. */
  leftOpen(cause: string): TestResult[] {
    return [...this.#open.values()].map((test) =>
      'status' in test ? withCause(test, cause) : interruptedResult(test, cause, Date.now()),
    );
  }

  /** The run's own entry, if it needs one. */
  settle(cause: string): TestResult | undefined {
    if (this.refusal !== undefined) return undefined;
    if (this.ended) return this.#entry;
    const text = tracebackIn(withCause(this.draft, cause)).trimEnd();
    const ending = this.draft.guess ? '' : `\n${DID_NOT_FINISH}: ${cause}`;
    return failureOf(this.draft, `${text}${ending}\n`.trimStart());
  }

  #track(event: RunEvent): RunEvent | undefined {
    const { type, test } = event;
    if (event.type === 'account') this.accounts.set(event.account.id, event.account);
    if (event.type === 'note') this.notes.push(event.text);
    if (!test) return undefined;
    if (type === 'empty') {
      this.empty = test;
      return undefined;
    }
    if (test.id === this.draft.id) {
      if (type === 'drafted') this.draft = test;
      if (type === 'finished') this.#entry = test;
      return type === 'drafted' ? event : undefined;
    }
    if (type === 'started' || type === 'drafted') this.#open.set(keyOf(test), test);
    else this.#open.delete(keyOf(test));
    return event;
  }
}
