/** Reads the source map that a script names in its last comment. Karma does so only through a plugin. */
import { SourceMap, type SourceMapPayload } from 'node:module';
import path from 'node:path';
import { readSmallFile } from '../../../shared/toolkit.js';

export const MAX_SCRIPT_BYTES = 64 * 1024 * 1024;

const COMMENT = '\n//# sourceMappingURL=';

export function sourceMapOf(file: string, code: string): SourceMap | undefined {
  const start = code.lastIndexOf(COMMENT);
  if (start < 0) return undefined;
  const [url = ''] = code.slice(start + COMMENT.length).split(/\s/, 1);
  const json = url.startsWith('data:')
    ? Buffer.from(url.slice(url.indexOf(',') + 1), 'base64').toString()
    : readSmallFile(path.resolve(path.dirname(file), url), MAX_SCRIPT_BYTES);
  try {
    return json ? new SourceMap(JSON.parse(json) as SourceMapPayload) : undefined;
  } catch {
    // Without it, the frame still points into the script.
    return undefined;
  }
}
