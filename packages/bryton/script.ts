/** What a script does with its result. Inside `nest`, all but `done` act on the nested one. */
import { inspect } from 'node:util';
import { brytonLine } from '../../shared/bryton/serialize.js';
import { settle } from '../../shared/bryton/verdict.js';
import { STDOUT, writeContent } from '../../shared/process/files.js';
import { current, nesting, Result, root } from './result.js';
import type { BrytonError, BrytonResult } from './types.js';

// Node queues what a full pipe does not take, and `done` would exit with that still unwritten.
for (const stream of [process.stdout, process.stderr]) {
  (stream as { _handle?: { setBlocking?: (on: boolean) => void } })._handle?.setBlocking?.(true);
}

/** Sets a custom key. */
export function set(key: string, value: unknown): void {
  if (key === 'success' || key === 'errors' || key === 'nested') {
    throw new TypeError(`"${key}" is not a custom key. Use succeed(), fail() or nest().`);
  }
  current().keys.set(key, value);
}

export function get(key: string): unknown {
  return current().keys.get(key);
}

/** The errors so far. Changes to the array are changes to the result. */
export function errors(): BrytonError[] {
  return current().errors;
}

function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as Partial<PromiseLike<unknown>> | undefined)?.then === 'function';
}

/**
 * Runs `body` with a nested result, which succeeds if it ends without errors. Returns what `body`
 * returns, so await it if that is a promise. What `body` throws is recorded and thrown on.
 */
export function nest<T>(...args: [body: () => T] | [name: string, body: () => T]): T {
  const [name, body] = args.length === 1 ? [undefined, ...args] : args;
  const result = new Result();
  result.keys.set('name', name);
  result.running = true;
  current().nested.push(result);

  const end = <Value>(value: Value): Value => {
    result.running = false;
    result.claimed = true;
    return value;
  };
  const endWith = (error: unknown): never => {
    const message = error instanceof Error ? error.message : inspect(error);
    result.errors.push({ id: 'exception', message, stack: inspect(error) });
    throw end(error);
  };
  try {
    const value = nesting.run(result, body);
    return isThenable(value) ? (value.then(end, endWith) as T) : end(value);
  } catch (error) {
    return endWith(error);
  }
}

/** Nests a result that was made elsewhere, such as that of `runScripts`. */
export function addToNest(result: BrytonResult): void {
  // The Ruby runner sees a failure only if it has an error.
  current().nested.push(settle(result) as BrytonResult);
}

/** Sets `success` to whether there are no errors and no failed nested results, and returns it. */
export function trySucceed(): boolean {
  const result = current();
  return (result.claimed = result.faultless);
}

/** Sets `success`, or throws `cannot-set-to-success` if something has failed. */
export function succeed(): void {
  if (trySucceed()) return;
  const error = new Error('cannot-set-to-success: there are errors or failed nested results');
  throw Object.assign(error, { code: 'cannot-set-to-success' });
}

/** Whether `success` has been set, and nothing has failed since. */
export function isSuccess(): boolean {
  const result = current();
  return result.claimed === true && result.faultless;
}

export function reset(): void {
  current().reset();
}

/** A copy of the result as it stands, in plain data. */
export function toJSON(): BrytonResult {
  return current().toJSON();
}

function failUnfinished(result: Result): void {
  if (result.running) {
    result.claimed = false;
    result.errors.push({ id: 'unfinished', message: 'done() was called before this nest() ended' });
  }
  for (const child of result.nested) if (child instanceof Result) failUnfinished(child);
}

/** Settles `success`, prints the verdict on a line of its own, and exits. */
export function done(): never {
  failUnfinished(root);
  root.claimed = true;
  writeContent(STDOUT, ['\n', ...brytonLine(root.toJSON())]);
  process.exit();
}
