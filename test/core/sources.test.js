// Code frames, and the paths in stacks and ids.
import { symlinkSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { describeError } from '../../shared/model/errors/describe.js';
import { relativeFile } from '../../shared/process/paths.js';
import { withSource } from '../../shared/run/sources.js';
import { Project } from '../support/project.js';

const SOURCE = 'one\ntwo\n\tthrow it\nfour\nfive\nsix\n';
const FRAME = '  1 | one\n  2 | two\n> 3 | \tthrow it\n    | \t      ^\n  4 | four\n  5 | five';

function placed(files, stack, test) {
  const project = new Project(files);
  return withSource(describeError(stack(project)), project.dir, test);
}

test.for([
  ['LF', SOURCE],
  ['a byte-order mark and CRLF', `\ufeff${SOURCE.replaceAll('\n', '\r\n')}`],
])('the innermost frame of the project gets its code, from a file with %s', ([, source]) => {
  const file = 'app/(shop)/a b.ts';
  const stack = (project) =>
    `Error: no\n    at check (${project.path('node_modules/lib.js')}:1:1)\n    at ${pathToFileURL(project.path(file))}:3:8`;
  expect(placed({ [file]: source, 'node_modules/lib.js': 'lib' }, stack)).toMatchObject({
    text: `Error: no\n\n${FRAME}\n\n    at check (node_modules/lib.js:1:1)\n    at ${file}:3:8`,
    message: 'Error: no',
    file,
    line: 3,
  });
});

test('an error without a frame is placed at its test', () => {
  const { text } = placed({ 'a.js': 'it();\n' }, () => 'Timed out', { file: 'a.js', line: 1 });
  expect(text).toBe('Timed out\n\n> 1 | it();\n\n    at a.js:1:1');
});

test.for([
  ['has a code frame already', 'Error: no\n> 3 | theirs\n    at a.js:3:1'],
  ['points past the end of the file', 'Error: no\n    at a.js:99:1'],
  ['names a file that is gone', 'Error: no\n    at gone.js:1:1'],
  ['names a file that is not source', 'Error: no\n    at .env:1:1'],
])('an error that %s is left as it is', ([, text]) => {
  expect(placed({ 'a.js': SOURCE, '.env': 'KEY=1' }, () => text).text).toBe(text);
});

test('a very long line is shown around the caret', () => {
  const source = `${'x'.repeat(5000)}HERE${'y'.repeat(5000)}`;
  const { text } = placed({ 'a.js': source }, () => 'Error: no\n    at a.js:1:5001');
  const [, , line, caret] = text.split('\n');
  expect([line.length, line.indexOf('HERE')]).toEqual([166, caret.indexOf('^')]);
});

test("the `diff` setting of Node's AssertionError is not taken for a diff", () => {
  const error = { message: 'wrong', diff: 'simple', actual: 41, expected: 42 };
  expect(describeError(error).text).toBe('wrong\n\n- Expected\n+ Received\n\n- 42\n+ 41\n');
});

test("a file's token does not depend on how its folder was reached", () => {
  const project = new Project({ 'real/test/a.js': '', 'other/b.js': '' });
  symlinkSync('real', project.path('link'));
  const token = (root, file) => relativeFile(project.path(root), project.path(file));
  expect(token('real', 'link/test/a.js')).toBe('test/a.js');
  expect(token('link', 'real/test/a.js')).toBe('test/a.js');
  expect(token('link', 'other/b.js')).toBe('../other/b.js');
});

test('source is read only inside the repository, wherever a link leads', () => {
  const project = new Project({
    'repo/.git': '',
    'repo/lib.js': 'ours',
    'repo/app/a.js': '',
    'private.js': 'secret',
  });
  symlinkSync('../../private.js', project.path('repo/app/link.js'));
  const textAt = (file) =>
    withSource(describeError(`Error\n    at ${file}:1:1`), project.path('repo/app')).text;
  expect(textAt('../lib.js')).toContain('> 1 | ours');
  for (const file of ['../../private.js', project.path('private.js'), 'link.js']) {
    expect(textAt(file)).not.toContain('secret');
  }
});

test('a frame that a message only quotes gets no source, and the real one does', () => {
  const message = 'HTTP 500:\n    at h (keys.js:1:1)';
  const files = { 'keys.js': 'secret', 'a.js': 'call()' };
  const quoting = { name: 'Error', message, stack: `Error: ${message}\n    at a.js:1:1` };
  expect(placed(files, () => quoting)).toMatchObject({
    text: `Error: ${message}\n\n> 1 | call()\n    | ^\n\n    at a.js:1:1`,
    file: 'a.js',
  });
  const parsedAgain = { ...quoting, stack: `Error: ${message}\n    at keys.js:1:1` };
  for (const error of [parsedAgain, { message: 'outer', cause: quoting }]) {
    expect(placed(files, () => error).text).not.toContain('secret');
  }
});
