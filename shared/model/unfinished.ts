/** The failures that stand for work that never came to an end. */
import { ERROR_TOKEN, stopAfter, tracebackOf, type TestResult, type TestStart } from './events.js';

export const DID_NOT_FINISH = 'The run did not finish';

const INTERRUPTED = 'Interrupted while running';

/** All that can be said in advance, for a death that leaves no time to say more. */
export const KILLED = 'the process crashed or was ended by a signal (SIGINT, SIGTERM or SIGKILL)';

/** The same under every other naming option, so that a run whose config did not load can use it. */
export function runErrorId(framework: string, prefix?: string): string {
  return `${prefix ? `${prefix}.` : ''}${framework}.${ERROR_TOKEN}`;
}

/** The id of the event by which a run says that it had no tests. */
export function emptyRunId(framework: string): string {
  return `${framework}.__no_tests__`;
}

/** For a framework that fails a run for some other reason than a test. */
export function althoughNoTestFailed(what: string, cause?: string): string {
  return `${what}, although no test failed${cause ? `: ${cause}` : ''}`;
}

export function interruptedText(cause: string): string {
  return `${INTERRUPTED}: ${cause}`;
}

export const IF_KILLED = { name: 'traceback', text: interruptedText(KILLED) };
const KILL_GUESS = { error: 0, opening: INTERRUPTED };

/** Every test that starts needs one, in case it never ends, so this avoids the cost of spreading. */
export function interruptedResult(test: TestStart, cause: string, stop = test.start): TestResult {
  const { id, route, place, tags, start, shard, part } = test;
  return {
    id,
    route,
    place,
    status: 'fail',
    detail: 'interrupted',
    tags,
    start,
    stop: start === undefined ? stop : stopAfter(start, stop),
    attachments: [
      cause === KILLED ? IF_KILLED : { name: 'traceback', text: interruptedText(cause) },
    ],
    guess: cause === KILLED ? KILL_GUESS : undefined,
    shard,
    part,
  };
}

/** The run's own entry, for those who have no `Run` to make it. */
export function runFailure(run: TestStart, text: string): TestResult {
  return {
    ...run,
    status: 'fail',
    entry: 'run',
    stop: run.start === undefined ? undefined : stopAfter(run.start),
    attachments: [{ name: 'traceback', text }],
  };
}

export function unfinishedRun(run: TestStart): TestResult {
  const guess = { error: 0, opening: DID_NOT_FINISH };
  return { ...runFailure(run, `${DID_NOT_FINISH}: ${KILLED}`), guess };
}

/** Puts the real cause of a death in the place of a draft's guess. */
export function withCause({ guess, ...draft }: TestResult, cause: string): TestResult {
  if (!guess) return draft;
  const text = `${guess.opening}: ${cause}`;
  const errors = draft.errors?.with(guess.error, { id: 'Error', message: text, text });
  const attachments = errors ? tracebackOf(errors) : [{ name: 'traceback', text }];
  return { ...draft, errors, attachments };
}

/** The name of the command that wraps any other, and so of its own entry, `run.__error__`. */
export const WRAPPER = 'run';

/** The id that a run itself gives to a test that the command has numbered, as in `a.works~run2`. */
export function withoutRunNumber(id: string): string {
  return id.replace(/~run\d+$/, '');
}
