/** Turns the URLs in a browser's errors into paths, through source maps where there are any. */
import type { ErrorData } from './protocol.js';

export type FormatError = (text: string) => string;

const FRAME = /^(\s*at |\S*@).*\b(https?|file):\/\//;
const FRAMEWORK_FRAME =
  /^\s*at <Jasmine>$|^<Jasmine>$|\/(mocha\/mocha|qunit\/qunit|dist\/karma-client)\.js[?:]/;

/** Karma's formatter gets frames only: it would also cut the `base/` out of "database/users". */
function formatText(text: string, formatError: FormatError): string {
  const lines = text.split('\n').flatMap((line) => {
    if (FRAMEWORK_FRAME.test(line)) return [];
    return FRAME.test(line) ? formatError(line).trimEnd() || [] : line;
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
