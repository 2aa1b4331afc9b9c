/** Turns the URLs in a browser's errors into paths, through source maps where there are any. */
import type { ErrorData } from '../protocol.js';

export type FormatError = (text: string) => string;

const FRAMEWORK_FILE = /\/(mocha\/mocha|qunit\/qunit|dist\/karma-client)\.js[?:]/;

/** Chromium's frames start with "at". Those of Firefox and Safari have an `@`. */
function isFrame(line: string): boolean {
  return /^\s*at |@/.test(line) && /:\d+\)?$/.test(line);
}

/** Karma's formatter gets frames only: it would also cut the `base/` out of "database/users". */
function formatText(text: string, formatError: FormatError): string {
  const lines = text.split('\n').flatMap((line) => {
    if (/^(\s*at )?<Jasmine>$/.test(line)) return [];
    if (!isFrame(line)) return line;
    return FRAMEWORK_FILE.test(line) ? [] : formatError(line).trimEnd() || [];
  });
  return lines.join('\n');
}

export function withPaths(error: unknown, formatError: FormatError): unknown {
  if (typeof error === 'string') return formatText(error, formatError);
  if (typeof error !== 'object' || error === null) return error;
  const { message, stack, cause, errors } = error as ErrorData;
  return {
    ...error,
    message: withPaths(message, formatError),
    stack: withPaths(stack, formatError),
    cause: withPaths(cause, formatError),
    errors: Array.isArray(errors) ? errors.map((x) => withPaths(x, formatError)) : undefined,
  };
}
