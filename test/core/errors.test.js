import fc from 'fast-check';
import { expect, test } from 'vitest';
import { describeError } from '../../shared/model/errors/describe.js';
import { withSource } from '../../shared/run/sources.js';

const textOf = (error) => describeError(error).text;

test.for([
  [undefined, 'Thrown: undefined'],
  [null, 'Thrown: null'],
  [42n, 'Thrown: 42n'],
  [Symbol('odd'), 'Thrown: Symbol(odd)'],
  [{ code: 7 }, 'Thrown: { code: 7 }'],
  ['\u001b[31mred\u001b[39m', 'red'],
])('a thrown %s is described', ([thrown, text]) => {
  expect(textOf(thrown)).toBe(text);
});

test('an error that brings no diff gets one', () => {
  const error = { message: 'differs', expected: { a: 1, b: 2 }, actual: { a: 1, b: 3 } };
  expect(textOf(error)).toContain('    a: 1,\n-   b: 2\n+   b: 3\n');
  expect(textOf({ ...error, showDiff: false })).toBe('differs');
});

test('a message that was changed after the throw is shown', () => {
  const error = new RangeError('old');
  void error.stack;
  error.message = 'new';
  expect(textOf(error)).toMatch(/^RangeError: new\nRangeError: old\n {4}at /);
});

test('causes that form a ring, or have no end, are cut off', () => {
  const ring = new Error('ring');
  ring.cause = new AggregateError([ring], 'inner');
  expect(textOf(ring)).toMatch(/Caused by: AggregateError: inner[^]*\[1 of 1\] \[circular\]/);
  const endless = () => Object.defineProperty(new Error('again'), 'cause', { get: endless });
  expect(textOf(endless())).toContain('[nested too deeply]');
});

test('members that are shared many times over are not spelled out for ever', () => {
  let error = new Error('leaf');
  for (let depth = 0; depth < 10; depth++) error = new AggregateError(Array(10).fill(error));
  expect(textOf(error)).toContain('Error: leaf');
});

test('the place is that of the innermost frame in the project', () => {
  const stack = [
    'TypeError: no',
    '    at check (/project/node_modules/lib/index.js:1:1)',
    '    at async run (file:///project/src/a%20b.js:12:5)',
    '    at /project/src/outer.js:3:1',
  ].join('\n');
  expect(
    withSource(describeError({ name: 'TypeError', message: 'no', stack }), '/project'),
  ).toEqual({
    id: 'TypeError',
    message: 'no',
    text: stack.replaceAll(/(file:..)?.project./g, '').replace('%20', ' '),
    file: 'src/a b.js',
    line: 12,
  });
});

test("a runner's frames are left out at every depth, and a library's are kept", () => {
  const own = ['    at check (/project/node_modules/lib/index.js:1:1)', '    at /project/a.js:2:1'];
  const runners = [
    '    at new Promise (<anonymous>)',
    '    at run (/project/node_modules/jest-circus/build/run.js:1:1)',
    '    at file:///project/node_modules/@vitest/runner/dist/index.js:1:1',
  ];
  const stack = ['Error: no', runners[1], ...own, ...runners].join('\n');
  const clean = ['Error: no', ...own].join('\n');
  expect(textOf(stack)).toBe(clean);
  const indented = clean.replaceAll('\n', '\n  ');
  expect(textOf({ stack, errors: [{ stack }], cause: stack })).toBe(
    `${clean}\n[1 of 1] ${indented}\nCaused by: ${indented}`,
  );
});

test('any value gives well-formed text, even one that refuses every question', () => {
  const { proxy, revoke } = Proxy.revocable({}, {});
  revoke();
  expect(textOf(proxy)).toMatch(/^Thrown: /);
  expect(textOf({ message: 'm', errors: proxy, cause: proxy })).toMatch(/^m\nCaused by: Thrown: /);

  const anything = fc.anything({ withBigInt: true, withNullPrototype: true, withMap: true });
  const keys = ['name', 'message', 'stack', 'cause', 'errors', 'diff', 'expected', 'actual'];
  const field = fc.oneof(anything, fc.constant('half \ud800'));
  const errorLike = fc.dictionary(fc.constantFrom(...keys), field);
  const property = fc.property(fc.oneof(errorLike, field), (x) => textOf(x).isWellFormed());
  fc.assert(property, { seed: 2026, numRuns: 500 });
});
