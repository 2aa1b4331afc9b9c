/** Ties an error to the project's source: relative paths, where it happened, and the code there. */
import path from 'node:path';
import { codeFrame, hasCodeFrame } from '../model/errors/code-frame.js';
import { positionIn, splitStack, type Position } from '../model/errors/frames.js';
import type { Place, TestError } from '../model/events.js';
import { readSmallFile } from '../process/files.js';
import { relativeFile } from '../process/paths.js';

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
  if (!SOURCE_FILE.test(position.file)) return undefined;
  const source = readSmallFile(path.resolve(root, position.file), MAX_SOURCE_BYTES);
  return source && codeFrame(source, position);
}

/** An error with no frame in the project, such as a timeout, is placed at its `test`. */
export function withSource(error: TestError, root: string, test?: Place): TestError {
  const own: Position[] = [];
  const lines = error.text.split('\n').map((line) => {
    const position = positionIn(line);
    if (!position) return line;
    const file = fromRoot(root, position.file);
    if (!NOT_OURS.test(file)) own.push({ ...position, file });
    return line.replace(position.file, () => file);
  });
  if (own.length === 0 && test?.file && test.line) {
    own.push({ file: test.file, line: test.line });
    lines.push(`    at ${test.file}:${test.line}:1`);
  }

  const text = lines.join('\n');
  for (const position of hasCodeFrame(text) ? [] : own) {
    const excerpt = excerptAt(root, position);
    if (!excerpt) continue;
    const { heading, frames } = splitStack(text);
    const framed = `${heading}\n\n${excerpt}\n\n${frames}`;
    return { ...error, text: framed, file: position.file, line: position.line };
  }
  return { ...error, text, ...(own[0] && { file: own[0].file, line: own[0].line }) };
}
