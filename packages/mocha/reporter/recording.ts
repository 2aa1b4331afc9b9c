/** Under `--parallel` a worker translates its file into a recording, which the main process plays. */
import type { Attempt, Place, Run, Test } from '../../../shared/index.js';
import { ConsoleOutput, portableError } from '../../../shared/toolkit.js';
import type { RecordingData } from '../protocol.js';
import { placeOfFile } from './places.js';
import type { Reporting } from './translator.js';

/** The name of the runner event that carries a recording. */
export const RECORDING_EVENT = 'testwire recording';

type Call =
  | { method: 'declare'; place: Place }
  | { method: 'fail'; error: unknown; scope?: Place; heading?: string }
  | { method: 'endSuite'; suite: Place }
  | { method: 'log'; test: number; stream: 'stdout' | 'stderr'; text: string }
  | { method: 'record'; test: number; attempt: Attempt }
  | { method: 'finish'; test: number; attempts: Attempt[] }
  | { method: 'abandon'; test: number; cause: string }
  | { method: 'drop'; test: number };

function portable(attempt: Attempt): Attempt {
  return { ...attempt, errors: attempt.errors?.map(portableError) };
}

export class Recorder implements Reporting {
  readonly #calls: Call[] = [];
  readonly #outputLimit: number;
  #declared = 0;

  constructor(outputLimit: number) {
    this.#outputLimit = outputLimit;
  }

  declare(place: Place): ReturnType<Reporting['declare']> {
    const test = this.#declared++;
    const output = new Map<'stdout' | 'stderr', ConsoleOutput>();
    const settle = (call: Call): void => {
      for (const [stream, text] of output) {
        this.#calls.push({ method: 'log', test, stream, text: String(text) });
      }
      output.clear();
      this.#calls.push(call);
    };
    this.#calls.push({ method: 'declare', place });
    return {
      selected: true,
      // The test is over by the time that this is played, and its attempts carry their times.
      start: () => undefined,
      log: (stream, chunk) => {
        if (!output.has(stream)) output.set(stream, new ConsoleOutput(this.#outputLimit));
        output.get(stream)?.append(chunk);
      },
      record: (attempt) => this.#calls.push({ method: 'record', test, attempt: portable(attempt) }),
      finish: (...attempts) => settle({ method: 'finish', test, attempts: attempts.map(portable) }),
      abandon: (cause) => settle({ method: 'abandon', test, cause }),
      drop: () => settle({ method: 'drop', test }),
    };
  }

  fail(error: unknown, scope?: Place, heading?: string): void {
    this.#calls.push({ method: 'fail', error: portableError(error), scope, heading });
  }

  endSuite(suite: Place): void {
    this.#calls.push({ method: 'endSuite', suite });
  }

  // A worker runs one file, which is timed and ended as a whole when the recording is played.
  timeFile = (): void => undefined;
  endFile = (): void => undefined;

  batch(report: () => void): void {
    report();
  }

  toString(): string {
    return JSON.stringify(this.#calls);
  }
}

function play(call: Call, run: Run, tests: Test[]): void {
  if (call.method === 'declare') tests.push(run.declare(call.place));
  else if (call.method === 'fail') run.fail(call.error, call.scope, call.heading);
  else if (call.method === 'endSuite') run.endSuite(call.suite);
  else if (call.method === 'log') tests[call.test]?.log(call.stream, call.text);
  else if (call.method === 'record') tests[call.test]?.record(call.attempt);
  else if (call.method === 'finish') tests[call.test]?.finish(...call.attempts);
  else if (call.method === 'abandon') tests[call.test]?.abandon(call.cause);
  else tests[call.test]?.drop();
}

export function playRecording(run: Run, data: RecordingData): void {
  const file = placeOfFile(data.file);
  const tests: Test[] = [];
  run.batch(() => {
    run.beginFile(file, data.worker);
    for (const call of JSON.parse(data.recording) as Call[]) play(call, run, tests);
    run.timeFile(file, data.duration);
    run.endFile(file);
  });
}
