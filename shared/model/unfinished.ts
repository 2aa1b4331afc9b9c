/** The failures that stand for work that never came to an end. */
import { ERROR_TOKEN, type TestResult, type TestStart } from './events.js';

export const DID_NOT_FINISH = 'The run did not finish';

/** All that can be said in advance, for a death that leaves no time to say more. */
export const KILLED = 'the process crashed or was ended by a signal (SIGINT, SIGTERM or SIGKILL)';

/** The same under every naming option, so that a run whose config did not load can use it. */
export function runErrorId(framework: string): string {
  return `${framework}.${ERROR_TOKEN}`;
}

export function interruptedText(cause: string): string {
  return `Interrupted while running: ${cause}`;
}

export function interruptedResult(test: TestStart, cause: string, stop = test.start): TestResult {
  return {
    id: test.id,
    route: test.route,
    place: test.place,
    status: 'fail',
    tags: [...test.tags, 'interrupted'],
    start: test.start,
    stop,
    attachments: [{ name: 'traceback', text: interruptedText(cause) }],
  };
}

/** The run's own entry, for those who have no `Run` to make it. */
export function runFailure(run: TestStart, text: string): TestResult {
  return {
    ...run,
    status: 'fail',
    tags: [...new Set([...run.tags, 'outside-test'])],
    stop: run.start,
    attachments: [{ name: 'traceback', text }],
  };
}

export function unfinishedRun(run: TestStart): TestResult {
  return runFailure(run, `${DID_NOT_FINISH}: ${KILLED}`);
}
