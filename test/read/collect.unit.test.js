// The parts of `--collect`: its patterns, and how it knows a result that has come live.
import path from 'node:path';
import { expect, test } from 'vitest';
import { filesMatching } from '../../packages/reports/read/glob.ts';
import { LiveResults } from '../../packages/reports/settle/live-results.ts';
import { Project } from '../support/project.js';
import { outcomes, read, result } from './streams.js';

const NAMES = [
  'a.xml',
  'a.tap',
  'b/c/TEST-1.xml',
  '.out/d.xml',
  'node_modules/e.xml',
  '[id]/f (1).xml',
];
const project = new Project(Object.fromEntries(NAMES.map((name) => [name, ''])));

test.for([
  ['*.xml', ['a.xml']],
  ['a.{tap,xml}', ['a.tap', 'a.xml']],
  ['**/*.xml', ['.out/d.xml', '[id]/f (1).xml', 'a.xml', 'b/c/TEST-1.xml']],
  ['b/**', ['b/c/TEST-1.xml']],
  ['*/?/TEST-[0-9].xml', ['b/c/TEST-1.xml']],
  ['[id]/f (1).*', ['[id]/f (1).xml']],
  ['node_modules/*.xml', ['node_modules/e.xml']],
  ['b', []],
  ['[z-a]*', []],
])('the pattern %s', ([pattern, names]) => {
  const found = filesMatching(project.path(pattern));
  expect(found.map((file) => path.relative(project.dir, file))).toEqual(names);
});

const at = (title, status) =>
  result('', status, { place: { folder: 'web', titles: ['cart', title] } });
const testCase = (attributes, inner = '') => `<testcase ${attributes}>${inner}</testcase>`;
const FAILURE = '<failure/>';

test.for([
  [
    "jest-junit's spelling",
    [
      testCase('classname="cart adds" name="cart adds"'),
      testCase('classname="cart pays" name="cart pays"', FAILURE),
    ],
    [],
  ],
  ["karma-junit-reporter's", [testCase('classname="Chrome_120.cart" name="cart adds"')], []],
  [
    'a failure where a pass was heard',
    [testCase('classname="a.test.js" name="cart > adds"', FAILURE)],
    ['a.test.js.cart.adds fail'],
  ],
  [
    'the same titles in another file',
    [testCase('classname="b.test.js" name="cart > adds"')],
    ['b.test.js.cart.adds success'],
  ],
  [
    'one likeness in a file of other tests',
    ['adds', 'b', 'c'].map((name) => testCase(`classname="cart" name="${name}"`)),
    ['cart.adds success', 'cart.b success', 'cart.c success'],
  ],
])('what is left of %s', async ([, cases, left]) => {
  const live = new LiveResults();
  for (const heard of [at('adds', 'success'), at('pays', 'fail')]) live.add(heard);
  const collected = await read(`<testsuite>${cases.join('')}</testsuite>`);
  expect(outcomes(live.unheardAmong(collected))).toEqual(left);
});
