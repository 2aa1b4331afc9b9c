/** Copies whatever was thrown into data that can leave the page. */
import type { PageError } from '../protocol.js';

const MAX_DEPTH = 10;

export function field(value: unknown, key: string): unknown {
  try {
    return (value as Record<string, unknown>)[key];
  } catch {
    return undefined;
  }
}

/** `show` is the framework's way to print a value. */
export function copyError(
  error: unknown,
  show: (value: unknown) => string,
  ancestors: readonly unknown[] = [],
): PageError {
  if (ancestors.includes(error)) return '[circular]';
  if (ancestors.length > MAX_DEPTH) return '[nested too deeply]';
  const print = (value: unknown): string => {
    try {
      return typeof value === 'string' ? value : show(value);
    } catch {
      return '[unreadable value]';
    }
  };
  const [name, message, stack] = ['name', 'message', 'stack']
    .map((key) => field(error, key))
    .map((text) => (typeof text === 'string' ? text : undefined));
  if (!message && !stack) return print(error);

  const copy = (inner: unknown): PageError => copyError(inner, show, [...ancestors, error]);
  const [expected, actual, cause, errors] = ['expected', 'actual', 'cause', 'errors'].map((key) =>
    field(error, key),
  );
  const compared = expected !== undefined && field(error, 'showDiff') !== false;
  return {
    name,
    message,
    stack,
    ...(compared && { expected: print(expected), actual: print(actual) }),
    cause: cause === undefined ? undefined : copy(cause),
    errors: Array.isArray(errors) ? errors.map(copy) : undefined,
  };
}
