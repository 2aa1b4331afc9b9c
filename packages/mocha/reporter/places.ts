/** Where tests and suites are: their files, titles and, when it is worth the search, lines. */
import path from 'node:path';
import type Mocha from 'mocha';
import type { Place } from '../../../shared/index.js';
import { readSmallFile, relativeFile } from '../../../shared/toolkit.js';

// Taken at load, before a test file can change it.
export const ROOT = process.cwd();

const MAX_SOURCE_BYTES = 4 * 1024 * 1024;

type Member = Mocha.Suite | Mocha.Runnable;

const relativeFiles = new Map<string, string>();
const adopted = new WeakMap<Member, string>();

function relative(file: string): string {
  if (!relativeFiles.has(file)) relativeFiles.set(file, relativeFile(ROOT, file));
  return relativeFiles.get(file) as string;
}

export function placeOfFile(file: string): { file: string } {
  return { file: relative(file) };
}

/**
 * Mocha's `file` is wrong where a helper has kept the `describe` or `it` of an earlier file, and
 * would then depend on what else is loaded. So a file owns what it adds to the root suite.
 */
export function adopt(member: Member, file: string): void {
  if (member.file !== file) adopted.set(member, file);
}

function ownerOf(member: Member): string | undefined {
  let outermost = member;
  while (outermost.parent && !outermost.parent.root) outermost = outermost.parent;
  return adopted.get(outermost) ?? outermost.file;
}

export function fileOf(member: Member): string | undefined {
  const file = ownerOf(member) ?? member.file;
  return file && relative(file);
}

/** Gives the places of a suite's own tests, and works out only once what they share. */
export function placesIn(suite: Mocha.Suite | undefined): (test: Mocha.Test) => Place {
  const owner = suite?.root === false ? ownerOf(suite) : undefined;
  const file = owner && relative(owner);
  const titles = [...(suite?.titlePath() ?? []), ''];
  return (test) => ({ file: file ?? fileOf(test), titles: titles.with(-1, test.title) });
}

/** The root suite spans every file, so its hooks belong to the run. */
export function scopeOf(suite: Mocha.Suite | undefined): Place {
  return !suite || suite.root ? {} : { file: fileOf(suite), titles: suite.titlePath() };
}

let lastRead: { file: string; source: string } | undefined;

function sourceOf(file: string): string {
  if (lastRead?.file !== file) {
    lastRead = { file, source: readSmallFile(path.resolve(ROOT, file), MAX_SOURCE_BYTES) ?? '' };
  }
  return lastRead.source;
}

/** Where a title is a call's first argument, after `from`. `skipped` others have it before. */
function findTitle(
  source: string,
  title: string,
  from: number,
  skipped: number,
): number | undefined {
  const quoted = title.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&').replace(/['"`]/g, '\\\\?$&');
  const call = new RegExp(`\\(\\s*(['"\`])${quoted}\\1`, 'g');
  call.lastIndex = from;
  let found: number | undefined;
  for (let count = 0; count <= skipped; count++) {
    const match = call.exec(source);
    if (!match) break;
    found = match.index;
  }
  return found;
}

function offsetOf(source: string, member: Member, file: string): number | undefined {
  const { parent, title } = member;
  if (!parent) return undefined;
  const outer = offsetOf(source, parent, file);
  const from = outer === undefined ? 0 : outer + 1;
  const siblings: Member[] = 'suites' in member ? parent.suites : parent.tests;
  const twins = siblings.filter((x) => x.title === title && fileOf(x) === file);
  const titled = findTitle(source, title.slice(0, 1000), from, Math.max(twins.indexOf(member), 0));
  // A hook has no title in the source, and that of a generated test is not there to be found.
  const body = 'body' in member && member.body ? source.indexOf(member.body, from) : -1;
  return titled ?? (body < 0 ? outer : body);
}

/** Mocha knows no lines, so this searches the file. Failing that, it gives the suite's line. */
export function lineOf(runnable: Mocha.Runnable): number | undefined {
  const file = fileOf(runnable);
  if (!file) return undefined;
  const source = sourceOf(file);
  const offset = offsetOf(source, runnable, file);
  return offset === undefined ? undefined : source.slice(0, offset).split('\n').length;
}
