/** Finds the line of a test or suite that has failed. Vitest knows it only with `includeTaskLocation`. */
import type { SerializedError, TestCase, TestSuite } from 'vitest/node';
import { readSmallFile } from '../../../shared/toolkit.js';
import { localPath } from './places.js';

const MAX_SOURCE_BYTES = 1024 * 1024;

/** Vitest gives a timeout the stack of the call that declared the test. */
function lineOfTimeout(
  { module }: TestCase | TestSuite,
  errors: readonly SerializedError[],
): number | undefined {
  const timeout = errors.find((error) => /^Test timed out/.test(error.message));
  return timeout?.stacks?.find(({ file }) => file === module.moduleId)?.line;
}

/** The line of the call that starts with the title, unless the file has several or none. */
function lineOfTitle({ module, name }: TestCase | TestSuite): number | undefined {
  const source = readSmallFile(localPath(module), MAX_SOURCE_BYTES) ?? '';
  const calls: number[] = [];
  for (const quote of ["'", '"', '`']) {
    const title = quote + name + quote;
    for (let at = source.indexOf(title); at >= 0; at = source.indexOf(title, at + 1)) {
      const before = source.slice(0, at).trimEnd();
      const isCall = before.endsWith('(') && /^\s*,/.test(source.slice(at + title.length));
      if (isCall) calls.push(before.length);
    }
  }
  return calls.length === 1 ? source.slice(0, calls[0]).split('\n').length : undefined;
}

export function lineOf(
  failed: TestCase | TestSuite,
  errors: readonly SerializedError[],
): number | undefined {
  return failed.location?.line ?? lineOfTimeout(failed, errors) ?? lineOfTitle(failed);
}
