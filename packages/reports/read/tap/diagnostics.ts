/** The YAML under a test point. Only a few keys are looked up; the rest is shown as it is written. */
import type { TestError } from '../../../../shared/model/events.js';
import { fileFrom } from '../identify.js';

/** For each key, its lines. */
export type Diagnostics = ReadonlyMap<string, readonly string[]>;

const KEY = /^([\w-]+):(?: |$)/;
const POSITION = /(?:^|\()(?:file:\/\/)?([^(]+):(\d+):\d+\)?$/;
/** These say nothing of why a test failed. */
const BOOKKEEPING = ['duration_ms', 'type', 'failureType'];

function dedented(lines: readonly string[]): string[] {
  const indent = lines.find((line) => line.trim())?.search(/\S/) ?? 0;
  return lines.map((line) => line.slice(Math.min(indent, line.search(/\S|$/))));
}

export function parseDiagnostics(lines: readonly string[]): Diagnostics {
  const keys = new Map<string, string[]>();
  let key = '';
  for (const line of dedented(lines)) {
    key = KEY.exec(line)?.[1] ?? key;
    if (!keys.has(key)) keys.set(key, []);
    keys.get(key)?.push(line);
  }
  return keys;
}

function unquoted(text: string): string {
  if (/^'.*'$/s.test(text)) return text.slice(1, -1).replaceAll("''", "'");
  if (!/^".*"$/s.test(text)) return text;
  return text
    .slice(1, -1)
    .replace(/\\(["\\n])/g, (_, mark: string) => (mark === 'n' ? '\n' : mark));
}

/** A scalar, on one line or as a block. */
export function valueOf(keys: Diagnostics | undefined, key: string): string | undefined {
  const [first, ...rest] = keys?.get(key) ?? [];
  const value = first?.slice(key.length + 1).trim();
  if (!value) return undefined;
  const lines = /^[|>][+-]?$/.test(value) ? dedented(rest) : [value, ...dedented(rest)];
  return unquoted(lines.join('\n').trimEnd());
}

function within(keys: Diagnostics | undefined, key: string): Diagnostics {
  return parseDiagnostics(keys?.get(key)?.slice(1) ?? []);
}

export function textOf(keys: Diagnostics | undefined, without: readonly string[] = []): string {
  const shown = [...(keys ?? [])].filter(([key]) => ![...BOOKKEEPING, ...without].includes(key));
  return shown
    .flatMap(([, lines]) => lines)
    .join('\n')
    .trimEnd();
}

function positionOf(keys: Diagnostics | undefined): Pick<TestError, 'file' | 'line'> {
  const [, file, line] =
    POSITION.exec(valueOf(keys, 'location') ?? valueOf(keys, 'at') ?? '') ?? [];
  const at = within(keys, 'at');
  const name = file ?? valueOf(at, 'fileName') ?? valueOf(at, 'file');
  const number = Number(line ?? valueOf(at, 'lineNumber') ?? valueOf(at, 'line'));
  return name && Number.isSafeInteger(number) ? { file: fileFrom(name), line: number } : {};
}

/** `remarks` are the comments and the indented lines after the point, where older writers explain. */
export function errorIn(keys: Diagnostics | undefined, remarks: readonly string[]): TestError {
  const key = ['message', 'error'].find((name) => valueOf(keys, name));
  // Vitest's `error` has keys of its own.
  const inner = within(keys, 'error');
  const message = (key ? valueOf(keys, key) : valueOf(inner, 'message')) ?? '';
  const parts = [message, textOf(keys, key ? [key] : []), dedented(remarks).join('\n').trim()];
  const text = parts.filter(Boolean).join('\n\n') || 'The test is "not ok", with no cause given';
  return {
    id: valueOf(keys, 'name') ?? valueOf(inner, 'name') ?? 'Error',
    message: message || (text.split('\n', 1)[0] ?? ''),
    text,
    ...positionOf(keys),
  };
}
