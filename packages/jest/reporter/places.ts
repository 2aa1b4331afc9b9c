import type { Test } from '@jest/test-result';
import { relativeFile } from '../../../shared/process/paths.js';
import type { Place } from '../../../shared/model/events.js';

export function placeOf(root: string, { context, path }: Test): Place {
  return { project: context.config.displayName?.name, file: relativeFile(root, path) };
}
