/** Makes the stacks in a browser's errors point into the project's source. */
import type { ErrorData } from '../protocol.js';
import type { Frame, Frames } from './frames.js';

const FRAMEWORK_FILE = /\/(mocha\/mocha|qunit\/qunit|dist\/karma-client)\.js[?:]/;
const MAX_FRAME_LENGTH = 2000;

/** Chromium's frames start with "at". Those of Firefox and Safari have an `@`. */
function isFrame(line: string): boolean {
  return line.length < MAX_FRAME_LENGTH && /^\s*at |@/.test(line) && /:\d+\)?$/.test(line);
}

/** Karma's formatter gets frames only: it would also cut the `base/` out of "database/users". */
function traceLines(text: string, frames: Frames): Frame[] {
  return text.split('\n').flatMap((line) => {
    if (/^(\s*at )?<Jasmine>$/.test(line)) return [];
    if (!isFrame(line)) return { text: line };
    const frame = FRAMEWORK_FILE.test(line) ? undefined : frames.trace(line);
    return frame?.text ? frame : [];
  });
}

/** `origin` is the stack that declared the test. It places an error that has no frame in the project. */
export function withPaths(error: unknown, frames: Frames, origin?: string): unknown {
  if (typeof error === 'string') {
    const lines = traceLines(error, frames);
    const declared = origin && !lines.some((x) => x.inProject) ? traceLines(origin, frames) : [];
    const own = declared.filter((x) => x.inProject).slice(0, 1);
    return [...lines, ...own].map((x) => x.text).join('\n');
  }
  if (typeof error !== 'object' || error === null) return error;
  const { message, stack, cause, errors } = error as ErrorData;
  return {
    ...error,
    message: withPaths(message, frames),
    stack: withPaths(stack ?? (origin && message), frames, origin),
    cause: withPaths(cause, frames),
    errors: Array.isArray(errors) ? errors.map((x) => withPaths(x, frames)) : undefined,
  };
}
