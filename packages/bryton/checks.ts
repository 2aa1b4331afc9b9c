/** Checks record an error and let the script go on. Each returns whether it held. */
import { isDeepStrictEqual } from 'node:util';
import { relativeFile } from '../../shared/process/paths.js';
import { current, snapshot } from './result.js';
import type { BrytonError } from './types.js';

/** Keys to add to the error, or a function that edits it. Used only if the check fails. */
export type Details = Readonly<Record<string, unknown>> | ((error: BrytonError) => void);
type Labels = [id?: string, details?: Details] | [details: Details];
type Check = (...args: never[]) => unknown;

const FRAME = /^\s+at (?:async )?(?:(.+):(\d+):\d+|.*? \((.+):(\d+):\d+\))$/m;

// Taken at load, before the script can leave it.
const startDirectory = process.cwd();

/** Read from the text of a stack, to which source maps have been applied. */
function callerOf(check: Check): BrytonError {
  const { stackTraceLimit } = Error;
  const trace: { stack?: unknown } = {};
  Error.stackTraceLimit = 1;
  Error.captureStackTrace(trace, check);
  Error.stackTraceLimit = stackTraceLimit;
  const [, bare, bareLine, file = bare, line = bareLine] = FRAME.exec(String(trace.stack)) ?? [];
  return file ? { file: relativeFile(startDirectory, file), line: Number(line) } : {};
}

function record(check: Check, facts: BrytonError, [first, second]: Labels): false {
  const [id, details] =
    typeof first === 'object' || typeof first === 'function' ? [undefined, first] : [first, second];
  const error = { ...(id !== undefined && { id }), ...facts, ...callerOf(check) };
  current().errors.push(error);
  if (typeof details === 'function') details(error);
  else Object.assign(error, details);
  return false;
}

export function assert(value: unknown, ...labels: Labels): boolean {
  if (value) return true;
  return record(assert, { message: 'Expected a truthy value', actual: snapshot(value) }, labels);
}

export function refute(value: unknown, ...labels: Labels): boolean {
  if (!value) return true;
  return record(refute, { message: 'Expected a falsy value', actual: snapshot(value) }, labels);
}

function compared(message: string, actual: unknown, expected: unknown): BrytonError {
  return { message, expected: snapshot(expected), actual: snapshot(actual) };
}

/** Compares as `deepStrictEqual` in `node:assert` does, and takes the values in the same order. */
export function assertEqual(actual: unknown, expected: unknown, ...labels: Labels): boolean {
  if (isDeepStrictEqual(actual, expected)) return true;
  return record(assertEqual, compared('Expected equal values', actual, expected), labels);
}

export function refuteEqual(actual: unknown, expected: unknown, ...labels: Labels): boolean {
  if (!isDeepStrictEqual(actual, expected)) return true;
  return record(refuteEqual, compared('Expected different values', actual, expected), labels);
}

/** Records an error, and does not throw. */
export function fail(...labels: Labels): void {
  record(fail, { message: 'Failed' }, labels);
}
