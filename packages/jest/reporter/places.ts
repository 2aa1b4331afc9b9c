import type { Test } from '@jest/test-result';
import type { Place } from '../../../shared/index.js';
import { relativeFile } from '../../../shared/toolkit.js';

export function placeOf(root: string, { context, path }: Test): Place {
  return { project: context.config.displayName?.name, file: relativeFile(root, path) };
}
