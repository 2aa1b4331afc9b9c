import { inspect } from 'node:util';

const CONTEXT_LINES = 3;

function linesOf(value: unknown): string[] {
  const options = { depth: 10, sorted: true, compact: false, maxArrayLength: 1000 };
  return (typeof value === 'string' ? value : inspect(value, options)).split('\n');
}

/** Marks the stretch of lines in which two values differ, for errors that bring no diff. */
export function diffValues(expectedValue: unknown, actualValue: unknown): string | undefined {
  const expected = linesOf(expectedValue);
  const actual = linesOf(actualValue);
  const shorter = Math.min(expected.length, actual.length);

  let head = 0;
  while (head < shorter && expected[head] === actual[head]) head++;
  if (head === expected.length && head === actual.length) return undefined;
  let tail = 0;
  while (head + tail < shorter && expected.at(-1 - tail) === actual.at(-1 - tail)) tail++;

  const end = expected.length - tail;
  return [
    '- Expected\n+ Received\n',
    ...expected.slice(Math.max(0, head - CONTEXT_LINES), head).map((line) => `  ${line}`),
    ...expected.slice(head, end).map((line) => `- ${line}`),
    ...actual.slice(head, actual.length - tail).map((line) => `+ ${line}`),
    ...expected.slice(end, end + CONTEXT_LINES).map((line) => `  ${line}`),
  ].join('\n');
}
