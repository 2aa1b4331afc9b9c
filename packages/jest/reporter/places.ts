import type { Test } from '@jest/test-result';
import type { Place } from '../../../shared/index.js';
import { readSmallFile, relativeFile } from '../../../shared/toolkit.js';

export function placeOf(root: string, { context, path }: Test): Place {
  return { project: context.config.displayName?.name, file: relativeFile(root, path) };
}

const MAX_SOURCE_BYTES = 1024 * 1024;
const MAX_TITLE_LENGTH = 1000;

/**
 * Jest gives a test's line only with `testLocationInResults`, which slows every test. For a failure,
 * whose error may have no frame in the project, this finds the one call that has the title.
 */
export function findLine(file: string, title: string): number | undefined {
  if (title.length > MAX_TITLE_LENGTH) return undefined;
  const source = readSmallFile(file, MAX_SOURCE_BYTES) ?? '';
  const escaped = title.replace(/[$()*+.?[\\\]^{|}]/g, '\\$&');
  const [call, other] = source.matchAll(new RegExp(`\\(\\s*(['"\`])${escaped}\\1\\s*,`, 'g'));
  return call && !other ? source.slice(0, call.index).split('\n').length : undefined;
}
