/** All that the reporter and the driver take from Vitest beyond its documented API. */
import { format } from 'node:util';
import type { parseCLI, TestCase, Vitest } from 'vitest/node';

interface RunnerTask {
  mode: string;
  readonly result?: { readonly state: string; readonly pending?: boolean };
}

function taskOf(testCase: TestCase): RunnerTask | undefined {
  return (testCase as { task?: RunnerTask }).task;
}

/** The test began, and called `context.skip()`. */
export function skippedItself(testCase: TestCase): boolean {
  return taskOf(testCase)?.result?.pending ?? false;
}

/** The runner gave up on the test. One that was declared as skipped has no result at all. */
export function wasPassedOver(testCase: TestCase): boolean {
  return taskOf(testCase)?.result?.state === 'skip';
}

/** Workers do not send a change of mode, and other reporters would take the test for unfinished. */
export function showAsSkipped(testCase: TestCase): void {
  const task = taskOf(testCase);
  if (task) task.mode = 'skip';
}

export interface ErrorListener {
  errorPrinted(error: unknown): void;
  messageLogged(message: string): void;
}

/** A failed global setup and a missed coverage threshold reach the logger, but no reporter. */
export function overhearErrors(
  { logger }: Vitest,
  listener: () => ErrorListener | undefined,
): void {
  const printError = logger.printError.bind(logger);
  const logError = logger.error.bind(logger);
  let printing = false;

  logger.printError = (error, options) => {
    // Reporters print the failures of tests this way too, as each file ends.
    if (!options?.project) listener()?.errorPrinted(error);
    printing = true;
    try {
      printError(error, options);
    } finally {
      printing = false;
    }
  };
  logger.error = (...args: unknown[]) => {
    if (!printing) listener()?.messageLogged(format(...args));
    logError(...args);
  };
}

/**
 * Answers a worker with what `answer` returns for each question that starts with `prefix`. Vitest
 * has no channel for this that reaches every pool and the browser. The call by which a worker asks
 * where a snapshot lies does reach them, and it comes after the worker has sent its file's tests.
 */
export function answerWorkers(
  { snapshot }: Vitest,
  prefix: string,
  answer: (question: string) => string,
): void {
  const resolvePath = snapshot.resolvePath.bind(snapshot);
  snapshot.resolvePath = (file, context) =>
    file.startsWith(prefix) ? answer(file.slice(prefix.length)) : resolvePath(file, context);
}

/** The words after a dash in Vitest's help. `parseCLI` checks no option, and exports no list. */
export function knownOptions(parse: typeof parseCLI): Set<string> {
  const { log, info } = console;
  let help = '';
  console.log = console.info = (text: unknown) => void (help += String(text));
  try {
    parse(['vitest', '--help', '--expand-help']);
  } finally {
    Object.assign(console, { log, info });
  }
  return new Set(help.match(/(?<=\s--?(?:no-)?)\w[\w-]*/g));
}
