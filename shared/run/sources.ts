/** Ties an error to the project's source: relative paths, where it happened, and the code there. */
import path from 'node:path';
import { codeFrame, hasCodeFrame } from '../model/errors/code-frame.js';
import type { DescribedError } from '../model/errors/describe.js';
import { FIRST_FRAME, positionIn, type Position } from '../model/errors/frames.js';
import type { Place, TestError } from '../model/events.js';
import { readSmallFile, realPath } from '../process/files.js';
import { relativeFile } from '../process/paths.js';
import { isWithin, repositoryOf } from '../process/repository.js';

const NOT_OURS = /(^|[\\/])node_modules[\\/]|^(?!file:)[a-z][\w+-]+:|<anonymous>/i;
/** A stack is text that a test or a page made, so it must not bring any other file into a report. */
const SOURCE_FILE = /\.([cm]?[jt]sx?|vue|svelte|astro|coffee|gjs|gts)$/;
const MAX_SOURCE_BYTES = 4 * 1024 * 1024;

function fromRoot(root: string, file: string): string {
  try {
    return file.startsWith('file:') || path.isAbsolute(file) ? relativeFile(root, file) : file;
  } catch {
    // It only looks like a URL.
    return file;
  }
}

function excerptAt(root: string, position: Position): string | undefined {
  const file = realPath(path.resolve(root, position.file));
  if (!SOURCE_FILE.test(file) || !isWithin(repositoryOf(root), file)) return undefined;
  const source = readSmallFile(file, MAX_SOURCE_BYTES);
  return source && codeFrame(source, position);
}

/** An error with no frame in the project, such as a timeout, is placed at its `test`. */
export function withSource(described: DescribedError, root: string, test?: Place): TestError {
  const { falseFrames = [], ...error } = described;
  // By position, since Vitest parses these lines too, and gives them back among the frames.
  const keyOf = (at: Position): string => `${fromRoot(root, at.file)}:${at.line}:${at.column}`;
  const quoted = new Set(falseFrames.flatMap((line) => positionIn(line) ?? []).map(keyOf));
  const quotedLines = new Set(falseFrames.map((line) => line.trim()));

  const own: Position[] = [];
  let firstFrame: number | undefined;
  const lines = error.text.split('\n').map((line, index) => {
    if (FIRST_FRAME.test(line) && !quotedLines.has(line.trim())) firstFrame ??= index;
    const position = positionIn(line);
    if (!position) return line;
    const file = fromRoot(root, position.file);
    if (!NOT_OURS.test(file) && !quoted.has(keyOf(position))) own.push({ ...position, file });
    return line.replace(position.file, () => file);
  });
  if (own.length === 0 && test?.file && test.line) {
    own.push({ file: test.file, line: test.line });
    firstFrame ??= lines.length;
    lines.push(`    at ${test.file}:${test.line}:1`);
  }

  const text = lines.join('\n');
  for (const position of hasCodeFrame(text) ? [] : own) {
    const excerpt = excerptAt(root, position);
    if (!excerpt) continue;
    const [heading, frames] = [lines.slice(0, firstFrame), lines.slice(firstFrame)];
    const framed = [heading.join('\n'), excerpt, frames.join('\n')]
      .map((x) => x.trimEnd())
      .join('\n\n');
    return { ...error, text: framed, file: position.file, line: position.line };
  }
  return { ...error, text, ...(own[0] && { file: own[0].file, line: own[0].line }) };
}
