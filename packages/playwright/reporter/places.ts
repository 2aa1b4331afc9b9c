/** Where tests stand, and how they are declared so that each gets the id that it has in a full run. */
import { existsSync, realpathSync } from 'node:fs';
import path from 'node:path';
import type { Suite, TestCase } from '@playwright/test/reporter';
import type { Place, Run, Test } from '../../../shared/index.js';
import { relativeFile } from '../../../shared/toolkit.js';
import { outermostSerialSuite } from '../internals/suites.js';

export interface Folders {
  /** The folder of the config, which file tokens start from. */
  readonly root: string;
  /** The folder that the titles of file suites start from. */
  readonly rootDir: string;
}

export interface TestFile {
  readonly path: string;
  readonly place: Place;
  /** Those in this run, with their `repeatEach` copies. */
  readonly tests: TestCase[];
  /** Those in the source, where that is known. */
  unfiltered?: readonly TestCase[];
}

/** Of all suites, only a `describe` has a line. */
function suiteTitles(suite: Suite | undefined): string[] {
  if (!suite?.location?.line) return [];
  return suite.title ? [...suiteTitles(suite.parent), suite.title] : suiteTitles(suite.parent);
}

export function titlesOf(testCase: TestCase): string[] {
  return [...suiteTitles(testCase.parent), testCase.title];
}

/** A test that a helper declares gets the line of the nearest `describe` in its own file. */
function lineOf(entry: Suite | TestCase, paths: readonly string[]): number | undefined {
  if (entry.location && paths.includes(entry.location.file))
    return entry.location.line || undefined;
  return entry.parent && lineOf(entry.parent, paths);
}

/** A file has a suite for each repeat, and in a merged report for each shard. */
export function filesOf(rootSuite: Suite, { root, rootDir }: Folders): TestFile[] {
  const files = new Map<string, TestFile>();
  for (const { title: project, suites } of rootSuite.suites) {
    for (const suite of suites) {
      const key = `${project}\0${suite.title}`;
      const absolute = path.resolve(rootDir, suite.title);
      const place = { project: project || undefined, file: relativeFile(root, absolute) };
      const file: TestFile = files.get(key) ?? { path: absolute, place, tests: [] };
      files.set(key, file);
      for (const testCase of suite.allTests()) file.tests.push(testCase);
    }
  }
  return [...files.values()];
}

/** A test or repeat that a filter or another shard took away still takes up its id. */
export function declareFile(run: Run, file: TestFile, into: Map<TestCase, Test>): void {
  const byTitles = new Map<string, { titles: string[]; repeats: (TestCase[] | undefined)[] }>();
  const entryFor = (testCase: TestCase): (TestCase[] | undefined)[] => {
    const titles = titlesOf(testCase);
    const key = JSON.stringify(titles);
    const entry = byTitles.get(key) ?? { titles, repeats: [] };
    byTitles.set(key, entry);
    return entry.repeats;
  };

  file.unfiltered?.forEach(entryFor);
  let lastRepeat = 0;
  for (const testCase of file.tests) {
    (entryFor(testCase)[testCase.repeatEachIndex] ??= []).push(testCase);
    lastRepeat = Math.max(lastRepeat, testCase.repeatEachIndex);
  }

  // A location has the real path, also where the config was reached through a link.
  const paths = existsSync(file.path) ? [file.path, realpathSync(file.path)] : [file.path];
  for (let repeat = 0; repeat <= lastRepeat; repeat++) {
    for (const { titles, repeats } of byTitles.values()) {
      const place = { ...file.place, titles };
      const present = repeats[repeat];
      if (!present) run.declare(place).drop();
      for (const testCase of present ?? []) {
        const line = lineOf(testCase, paths);
        const serial = outermostSerialSuite(testCase);
        const group = serial && { ...file.place, titles: suiteTitles(serial) };
        into.set(testCase, run.declare({ ...place, line }, testCase.tags, group));
      }
    }
  }
}
