/** Failures outside tests: what they are, and which file they belong to. */
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import type { FullConfig, FullProject, Suite, TestError } from '@playwright/test/reporter';
import type { Place } from '../../../shared/index.js';
import { plainText, relativeFile } from '../../../shared/toolkit.js';
import { Installation } from '../internals/installation.js';

/** In a stack frame, or in what Node says of a missing import. */
const NAMED_FILE = /(?:^\s+at (?:.*? \()?|imported from )(.+?)(?::\d+:\d+\)?)?$/gm;

/** Names the flaky tests, for a run that fails because of them. */
export function flakyTestsIn(suite: Suite | undefined): string | undefined {
  const flaky = suite?.allTests().filter((testCase) => testCase.outcome() === 'flaky') ?? [];
  if (flaky.length === 0) return undefined;
  const titles = flaky.map((testCase) => testCase.titlePath().filter(Boolean).join(' › '));
  return ['Playwright failed the run, and these tests were flaky:', ...titles].join('\n  ');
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
export function scopesOfLoadError(error: TestError, config: FullConfig, root: string): Place[] {
  const playwright = Installation.running(root);
  const { filteredProjects = [] } = config as Partial<FullConfig>;
  const holds = ({ testDir, testMatch, testIgnore }: FullProject, file: string): boolean =>
    file.startsWith(testDir + path.sep) &&
    playwright.pathMatcher(testMatch)(file) &&
    !playwright.pathMatcher(testIgnore)(file);

  for (const named of filesNamedBy(error)) {
    // The projects' folders may be spelt by way of a link.
    const file = path.resolve(root, relativeFile(root, named));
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
