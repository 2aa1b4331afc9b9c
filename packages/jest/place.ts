import type { Test } from '@jest/test-result';
import { relativeFile } from '../../shared/paths.js';
import type { Place } from '../../shared/run/events.js';

export function placeOf(root: string, { context, path }: Test): Place {
  return { project: context.config.displayName?.name, file: relativeFile(root, path) };
}
