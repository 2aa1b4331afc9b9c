/** Knows which test is running, even among concurrent ones, and keeps what it prints. */
import { AsyncLocalStorage } from 'node:async_hooks';
import { types } from 'node:util';
import type { TestCaseResult } from '@jest/test-result';
import type { Circus } from '@jest/types';
import { BoundedText } from '../../../shared/portable.js';
import type { Note } from '../protocol.js';

type Test = Circus.TestEntry;

interface Trace {
  stdout?: BoundedText;
  stderr?: BoundedText;
  startedAt?: number;
  times?: Pick<TestCaseResult, 'startedAt' | 'duration'>;
}

export class Bodies {
  readonly #maxOutputBytes: number;
  readonly #traces = new Map<Test, Trace>();
  readonly #concurrent = new AsyncLocalStorage<Test>();
  #serial: Test | undefined;

  constructor(maxOutputBytes: number) {
    this.#maxOutputBytes = maxOutputBytes;
  }

  /** For a concurrent test. Jest 29 starts its body before its events, and so mistimes it. */
  follow(test: Test): void {
    // A proxy keeps the function's length and kind, by which Jest decides how to call it.
    test.fn = new Proxy(test.fn, {
      apply: (body, self, args): unknown => {
        const trace = this.#traceOf(test);
        const startedAt = (trace.startedAt = Date.now());
        const returned: unknown = this.#concurrent.run(test, Reflect.apply, body, self, args);
        const time = (): void => {
          trace.times = { startedAt, duration: Date.now() - startedAt };
        };
        if (types.isPromise(returned)) returned.then(time, time);
        return returned;
      },
    });
  }

  begin(test: Test): void {
    if (!test.concurrent) this.#serial = test;
  }

  /** Known only for a concurrent test whose body has begun. */
  startOf(test: Test): number | undefined {
    return this.#traces.get(test)?.startedAt;
  }

  log(stream: 'stdout' | 'stderr', text: string): void {
    const test = this.#concurrent.getStore() ?? this.#serial;
    if (test) (this.#traceOf(test)[stream] ??= new BoundedText(this.#maxOutputBytes)).append(text);
  }

  end(test: Test): Pick<Trace, 'times'> & Pick<Note, 'output'> {
    if (test === this.#serial) this.#serial = undefined;
    const { stdout, stderr, times } = this.#traceOf(test);
    this.#traces.delete(test);
    return { times, output: { stdout: stdout?.toString(), stderr: stderr?.toString() } };
  }

  stop(): void {
    this.#concurrent.disable();
  }

  #traceOf(test: Test): Trace {
    const trace = this.#traces.get(test) ?? {};
    this.#traces.set(test, trace);
    return trace;
  }
}
