import fc from 'fast-check';
import { expect, test } from 'vitest';
import { LastLine } from '../../shared/bryton/last-line.ts';

function read(chunks) {
  let output = '';
  const lastLine = new LastLine((text) => (output += text));
  for (const chunk of chunks) lastLine.append(Buffer.from(chunk));
  return { ...lastLine.end(), output };
}

test('finds the verdict and keeps the rest, wherever the chunks are cut', () => {
  const textOf = (...units) => fc.string({ unit: fc.constantFrom(...units) });
  const lines = textOf('{}', 'é', ' ', '\n', '\r\n', '\r').map((text) => text && `${text}\n`);
  const blanks = textOf(' ', '\t', '\r', '\n');
  const holds = (before, after, sizes) => {
    const bytes = Buffer.from(`${before}{"note": "日   本"}${after}`);
    const chunks = [];
    for (let at = 0; at < bytes.length; at += chunks.at(-1).length) {
      chunks.push(bytes.subarray(at, at + sizes[chunks.length % sizes.length]));
    }
    expect(read(chunks)).toEqual({ verdict: { note: '日   本' }, output: before });
  };
  const sizes = fc.array(fc.integer({ min: 1, max: 12 }), { minLength: 1 });
  fc.assert(fc.property(lines, blanks, sizes, holds), { seed: 5, numRuns: 500 });
});

test('takes a line of 64 Mi characters, refuses a longer one, and reads on after it', () => {
  const filler = Array(63).fill(Buffer.alloc(1 << 20, 'x'));
  const line = (extra) => ['{"a":"', ...filler, 'x'.repeat((1 << 20) - 8 + extra), '"}\n'];
  expect(read(line(0)).verdict.a.length).toBe(2 ** 26 - 8);
  expect(read(line(1)).error.message).toContain('longer than the limit of 67108864');
  expect(read([...line(9), '{"a":1}']).verdict).toEqual({ a: 1 });
});

test('takes 100 levels and refuses 101', () => {
  const line = (levels) => ['{"a":', '['.repeat(levels - 1), ']'.repeat(levels - 1), '}'];
  expect(read(line(100))).toHaveProperty('verdict');
  expect(read(line(101)).error.message).toContain('deeper than the limit of 100 levels');
});
