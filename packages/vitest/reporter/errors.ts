/** Gives the errors that Vitest serialised the stack that it would print for them. */
import type { ParsedStack, TestError } from 'vitest';
import type { TestModule } from 'vitest/node';
import { MAX_CAUSE_DEPTH, splitStack } from '../../../shared/toolkit.js';
import { localPath } from './places.js';

/** How esbuild and Rollup say where they could not parse a file. They count columns from 0. */
const UNPARSED = /^(?:At file: )?((?:\/|[A-Z]:)[^\n]*?):(\d+):(\d+)(?:: ERROR|$)/m;

function frameLine({ method, file, line, column }: ParsedStack): string {
  const location = `${file}:${line}:${column}`;
  return `    at ${method ? `${method} (${location})` : location}`;
}

/** Moves the paths in a merged blob from the folder where it was made to the one that we are in. */
function withLocalPaths(frames: string, module: TestModule): string {
  const [recorded, local] = [module.moduleId.split('/'), localPath(module).split('/')];
  while (recorded.length > 0 && recorded.at(-1) === local.at(-1)) {
    recorded.pop();
    local.pop();
  }
  const [from, to] = [recorded.join('/'), local.join('/')];
  if (!from) return frames;
  return ['at ', '('].reduce(
    (text, x) => text.replaceAll(`${x}${from}/`, () => `${x}${to}/`),
    frames,
  );
}

/** In a browser, parsed frames lead to the source instead of a URL. */
function framesOf(error: TestError, stack: string, module: TestModule | undefined): string {
  // A parser's own frames say nothing of the project.
  const isPlaced = error.stacks?.some((frame) => !frame.file.includes('/node_modules/'));
  const [, file, line, column] = isPlaced ? [] : (UNPARSED.exec(error.message) ?? []);
  if (file) return `    at ${file}:${line}:${Number(column) + 1}`;
  const parsed = error.stacks ?? module?.project.browser?.parseErrorStacktrace({ ...error });
  const frames = parsed?.length ? parsed.map(frameLine).join('\n') : splitStack(stack).frames;
  return module ? withLocalPaths(frames, module) : frames;
}

export function readable(thrown: unknown, module?: TestModule, depth = 0): unknown {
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
    depth < MAX_CAUSE_DEPTH ? readable(other, module, depth + 1) : other;
  return {
    ...error,
    // `frame` shows the source that Vite could not transform.
    stack: [title, frame, framesOf(error, stack, module)]
      .filter((part) => typeof part === 'string')
      .join('\n'),
    // Vitest has made a diff if there is one to make, and turned both values into text.
    showDiff: false,
    cause: related(error.cause),
    errors: Array.isArray(errors) ? errors.map(related) : undefined,
  };
}
