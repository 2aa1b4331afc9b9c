/** What Node does not say, and a file's source does. */
import { existsSync, readFileSync } from 'node:fs';
import type { Data } from './events.js';

const DECLARATION = /^(await )?(describe|suite|it|test)(\.\w+)?\(/m;
const read = (file: string): string => (existsSync(file) ? readFileSync(file, 'utf8') : '');
let last = { file: '', lines: [''] };

/** Such as `it.skip`. It is empty where Node's position is one in compiled code. */
export function calleeOf({ file = '', line = 0, column = 0 }: Data): string {
  if (last.file !== file) last = { file, lines: read(file).split('\n') };
  const text = last.lines[line - 1] ?? '';
  const [name] = /^[\w$]+(?=\()/.exec(text.slice(column - 1)) ?? [];
  return name ? `${/\w+\.$/.exec(text.slice(0, column - 1))?.[0] ?? ''}${name}` : '';
}

/** A `process.exit(0)` can take all of a file's events with it, and Node then passes the file. */
export const declaresTests = (file: string): boolean =>
  read(file).includes('node:test') && DECLARATION.test(read(file));
