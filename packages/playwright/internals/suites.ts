/** What we rely on in suites and tests, and Playwright does not promise. */
import type { FullConfig, Suite, TestCase } from '@playwright/test/reporter';
import { hasPrivateApi } from '../../../shared/toolkit.js';

interface InternalSuite extends Suite {
  readonly _only?: boolean;
  readonly _parallelMode?: string;
  _clone(): InternalSuite;
  _addSuite(child: Suite): void;
}

const LOSSES = {
  _parallelMode:
    'every test that could be retried is reported only when the run ends, and files are never divided',
  _only: '`.only` is not seen',
  _clone: 'a dependency cannot run alone',
  _addSuite: 'a dependency cannot run alone',
};

/** Ask before using the functions below. */
export function suitesHave(
  root: Suite,
  { version }: FullConfig,
  name: keyof typeof LOSSES,
): boolean {
  const playwright = { name: 'Playwright', version };
  return hasPrivateApi(name in root, playwright, `Suite.${name}`, LOSSES[name]);
}

export function outermostSerialSuite(testCase: TestCase): Suite | undefined {
  let found: Suite | undefined;
  for (let suite: Suite | undefined = testCase.parent; suite; suite = suite.parent) {
    if ((suite as InternalSuite)._parallelMode === 'serial') found = suite;
  }
  return found;
}

/** What Playwright runs in order: a suite, the test alone, or all of its file that is not parallel. */
export function orderedWith(testCase: TestCase): Suite | TestCase | 'file' {
  let found: Suite | TestCase = testCase;
  let isParallel = false;
  for (let suite: Suite | undefined = testCase.parent; suite; suite = suite.parent) {
    const mode = (suite as InternalSuite)._parallelMode;
    if (mode === 'serial' || mode === 'default') found = suite;
    isParallel ||= mode === 'parallel';
  }
  return isParallel ? found : 'file';
}

export function isFocused(entry: Suite | TestCase): boolean {
  return (entry as InternalSuite)._only === true;
}

/** Playwright runs a dependency whole or not at all. This makes it a project like any other. */
export function promote(root: Suite, dependency: Suite): Suite {
  const project = (dependency as InternalSuite)._clone();
  for (const file of dependency.suites) project._addSuite(file);
  (root as InternalSuite)._addSuite(project);
  return project;
}
