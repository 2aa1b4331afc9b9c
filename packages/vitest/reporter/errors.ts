/** Gives the errors that Vitest serialised the stack that it would print for them. */
import type { ParsedStack, TestError } from 'vitest';
import type { TestProject } from 'vitest/node';
import { MAX_CAUSE_DEPTH, splitStack } from '../../../shared/toolkit.js';

function frameLine({ method, file, line, column }: ParsedStack): string {
  const location = `${file}:${line}:${column}`;
  return `    at ${method ? `${method} (${location})` : location}`;
}

/** In a browser, parsed frames lead to the source instead of a URL. */
function framesOf(error: TestError, stack: string, project: TestProject | undefined): string {
  const parsed = error.stacks ?? project?.browser?.parseErrorStacktrace({ ...error });
  return parsed?.length ? parsed.map(frameLine).join('\n') : splitStack(stack).frames;
}

export function readable(thrown: unknown, project?: TestProject, depth = 0): unknown {
  if (typeof thrown !== 'object' || thrown === null) return thrown;
  const error = thrown as TestError;
  const { name, message, stack, frame, errors } = thrown as Record<string, unknown>;
  if (typeof message !== 'string' || typeof stack !== 'string') {
    // `stacks` is Vitest's addition to whatever was thrown.
    return Object.fromEntries(Object.entries(error).filter(([key]) => key !== 'stacks'));
  }

  // A stack's own first line may be a placeholder, as it is for a timeout.
  const title = typeof name === 'string' ? `${name}: ${message}` : message;
  const related = (other: unknown): unknown =>
    depth < MAX_CAUSE_DEPTH ? readable(other, project, depth + 1) : other;
  return {
    ...error,
    // `frame` shows the source that Vite could not transform.
    stack: [title, frame, framesOf(error, stack, project)]
      .filter((part) => typeof part === 'string')
      .join('\n'),
    // Vitest has made a diff if there is one to make, and turned both values into text.
    showDiff: false,
    cause: related(error.cause),
    errors: Array.isArray(errors) ? errors.map(related) : undefined,
  };
}
