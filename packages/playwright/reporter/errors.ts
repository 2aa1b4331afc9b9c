/** Playwright's serialised errors: what they say, and which file they belong to. */
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import type { FullConfig, FullProject, TestError } from '@playwright/test/reporter';
import type { Place } from '../../../shared/index.js';
import { FIRST_FRAME, plainText, relativeFile } from '../../../shared/toolkit.js';
import type { Internals } from '../internals.js';

/** In a stack frame, or in what Node says of a missing import. */
const NAMED_FILE = /(?:^\s+at (?:.*? \()?|imported from )(.+?)(?::\d+:\d+\)?)?$/gm;

/** In the shape that the core describes. */
export function thrownBy(error: TestError): unknown {
  const { value, message = `Thrown: ${String(value)}`, stack = message, location, cause } = error;
  const frame = location && `\n    at ${location.file}:${location.line}:${location.column}`;
  return {
    message,
    stack: frame && !FIRST_FRAME.test(stack) ? stack + frame : stack,
    // The excerpt of the source goes where a diff would: between the message and the frames.
    diff: error.snippet && plainText(error.snippet).replace(/^\s+at .*\n\n/, ''),
    cause: cause && thrownBy(cause),
  };
}

export function firstLine({ message, value = '' }: TestError): string {
  return plainText(message ?? value).split('\n', 1)[0] ?? '';
}

/** `maxFailures` is announced as an error, but only follows from failures that are reported. */
export function isBailNotice(error: TestError): boolean {
  return !error.stack && firstLine(error).startsWith('Testing stopped early after');
}

export function isNoTestsNotice(error: TestError): boolean {
  return firstLine(error).startsWith('Error: No tests found');
}

function filesNamedBy({ location, stack = '' }: TestError): string[] {
  const named = [...stack.matchAll(NAMED_FILE)].map(([, file = '']) =>
    file.startsWith('file:///') ? fileURLToPath(file) : file,
  );
  return [location?.file ?? '', ...named].filter((file) => path.isAbsolute(file));
}

/** A load error does not say which test file it stopped, and may have been thrown in a helper. */
export function scopesOfLoadError(
  error: TestError,
  config: FullConfig,
  root: string,
  internals: Internals,
): Place[] {
  const { filteredProjects = [] } = config as Partial<FullConfig>;
  const holds = ({ testDir, testMatch, testIgnore }: FullProject, file: string): boolean =>
    file.startsWith(testDir + path.sep) &&
    internals.pathMatcher(testMatch)(file) &&
    !internals.pathMatcher(testIgnore)(file);

  for (const file of filesNamedBy(error)) {
    // A dependency is loaded even if `--project` leaves it out.
    for (const projects of [filteredProjects, config.projects]) {
      const scopes = projects
        .filter((project) => holds(project, file))
        .map(({ name }) => ({ project: name || undefined, file: relativeFile(root, file) }));
      if (scopes.length > 0) return scopes;
    }
  }
  return [{}];
}
