/** What Node does not say, and a file's source does. */
import { existsSync, readFileSync } from 'node:fs';
import type { Data } from './events.js';

const DECLARATION = /^(await )?(describe|suite|it|test)(\.\w+)?\(/m;
const read = (file: string): string => (existsSync(file) ? readFileSync(file, 'utf8') : '');
let last = { file: '', lines: [''] };

/** Node 20 tells a suite from a test only when it is over, so this reads the call that made it. */
export function kindOf({ type, file = '', line = 0, column = 0 }: Data): string | undefined {
  if (type) return type;
  if (last.file !== file) last = { file, lines: read(file).split('\n') };
  const text = last.lines[line - 1] ?? '';
  const callee = text.slice(0, text.indexOf('(', column));
  const [, suite, test] = /\b(?:(describe|suite)|(it|test))(\.\w+)?$/.exec(callee) ?? [];
  return suite ? 'suite' : test && 'test';
}

/** A `process.exit(0)` can take all of a file's events with it, and Node then passes the file. */
export function declaresTests(file: string): boolean {
  return read(file).includes('node:test') && DECLARATION.test(read(file));
}
