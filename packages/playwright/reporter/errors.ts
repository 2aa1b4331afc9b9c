/** Playwright's serialised errors, in the shape that the core describes. */
import path from 'node:path';
import type { Location, TestError } from '@playwright/test/reporter';
import { FIRST_FRAME, isWithin, plainText, repositoryOf } from '../../../shared/toolkit.js';

const IN_LIBRARY = /[\\/]node_modules[\\/]/;
const MARKED_LINE = /^> *\d+ \|/m;

/** Playwright quotes the first file in a stack, even if only the message names it. */
export function quotesForeignSource(
  { location, message = '' }: TestError,
  test?: Location,
): boolean {
  if (!location) return false;
  if (FIRST_FRAME.test(message) && message.includes(`${location.file}:${location.line}`))
    return true;
  const folders = test ? ['.', path.dirname(test.file)] : ['.'];
  return !folders.some((folder) => isWithin(repositoryOf(folder), location.file));
}

/** Playwright's excerpt is kept, since a merge may have no source to make one from. */
function excerptOf({ snippet, location, message = '' }: TestError): string | undefined {
  if (!snippet || IN_LIBRARY.test(location?.file ?? '')) return undefined;
  return MARKED_LINE.test(plainText(message))
    ? undefined
    : plainText(snippet).replace(/^\s+at .*\n\n/, '');
}

/** An error that says nothing of where it happened, such as a timeout, is placed at its `test`. */
export function thrownBy(error: TestError, test?: Location): unknown {
  const { value, message = `Thrown: ${String(value)}`, stack = message, cause } = error;
  const location = error.location ?? test;
  const frame = location && `\n    at ${location.file}:${location.line}:${location.column}`;
  return {
    message,
    stack: frame && !FIRST_FRAME.test(stack) ? stack + frame : stack,
    // The excerpt of the source goes where a diff would: between the message and the frames.
    diff: quotesForeignSource(error, test) ? undefined : excerptOf(error),
    cause: cause && thrownBy(cause),
  };
}
