// Verdicts that take two passes. In each row something fails only in the first. A row has:
//
//   files     test files by name, and `mended` those that are put in their place after one pass
//   settings  for the framework
//   script    (command) => the test script, by default the framework's command alone
//   only      the frameworks that have what it takes
//   failing   the ids that fail in the end, and `passing` some that pass
//   again     the ids that the second pass of `--rerun` reports, and `retried` those of `--retries`
const THROWS = `() => { throw new Error('boom'); }`;
const PASSES = '() => {}';
const suite = (name, first, second = PASSES) =>
  `describe('${name}', () => { it('one', ${first}); it('two', ${second}); });`;
// Jest and Vitest start with the largest file.
const FIRST = ` // ${'-'.repeat(200)}`;

const flaky = {
  files: { 'a.test.js': suite('a', THROWS) + FIRST, 'b.test.js': suite('b', PASSES) },
  mended: { 'a.test.js': suite('a', PASSES) + FIRST },
};
const withBroken = { ...flaky, files: { ...flaky.files, 'b.test.js': suite('b', PASSES, THROWS) } };

const covering = (calls) => {
  const test = (first) => suite('a', first, `() => { const lib = require('./lib.js'); ${calls} }`);
  return {
    only: ['jest'],
    settings: { coverageThreshold: 100 },
    files: { 'a.test.js': test(THROWS), 'lib.js': 'exports.a = () => 1;\nexports.b = () => 2;\n' },
    mended: { 'a.test.js': test(PASSES) },
  };
};

export const sequences = {
  'a flaky test runs again alone': {
    ...flaky,
    failing: [],
    again: ['a.test.js.a.one'],
    retried: ['a.test.js.a.one', 'a.test.js.a.two'],
  },
  'a bail hides a broken test': {
    ...withBroken,
    settings: { bail: true },
    failing: ['b.test.js.b.two'],
  },
  'a bail hides healthy tests': {
    ...flaky,
    settings: { bail: true },
    failing: [],
    passing: ['a.test.js.a.two', 'b.test.js.b.one', 'b.test.js.b.two'],
  },
  'a file that does not load hides a broken test': {
    ...withBroken,
    files: { ...withBroken.files, 'a.test.js': `throw new Error('no database');` },
    failing: ['b.test.js.b.two'],
    passing: ['a.test.js.a.one'],
  },
  '&& hides a run with a broken test': {
    ...flaky,
    files: {
      ...flaky.files,
      'later/c.js': `it('broken', ${THROWS});`,
      'later/.mocharc.json': '{}',
    },
    script: (command) => `${command} && cd later && mocha c.js`,
    failing: ['later.c.js.broken'],
    passing: ['a.test.js.a.one'],
  },
  '&& hides a linter that fails': {
    ...flaky,
    script: (command) => `${command} && false`,
    failing: ['run.__error__'],
  },
  'a failed test stands beside a missed threshold': { ...covering('lib.a();'), failing: ['RUN'] },
  'a failed test stands beside a threshold that is met': {
    ...covering('lib.a(); lib.b();'),
    failing: [],
    again: ['a.test.js.a.one'],
  },
  'a later step reads the coverage of the whole suite': {
    ...covering('lib.a(); lib.b();'),
    script: (command) =>
      `${command} --coverage --coverageReporters=json-summary && grep -q lib.js coverage/*.json`,
    failing: [],
    again: ['a.test.js.a.one'],
  },
  'a failed test keeps a missed threshold from being judged': {
    only: ['vitest'],
    settings: { coverageThreshold: 100 },
    files: { ...flaky.files, 'lib.js': 'export const unused = () => {\n  return 1;\n};\n' },
    mended: flaky.mended,
    failing: ['RUN'],
  },
  'tests share a title, and so their snapshots': {
    only: ['jest', 'vitest', 'mocha', 'karma'],
    files: {
      'a.test.js': `describe('a', () => { it('t', ${PASSES}); it('t', ${THROWS}); it('u', ${PASSES}); });`,
    },
    mended: {
      'a.test.js': `describe('a', () => { it('t', ${PASSES}); it('t', ${PASSES}); it('u', ${PASSES}); });`,
    },
    failing: [],
    again: ['a.test.js.a.t', 'a.test.js.a.t~2'],
  },
  'a test fails only after the others of its serial group': {
    only: ['playwright'],
    files: {
      'a.test.js': `let n = 0; describe.serial('a', () => { it('one', () => { n++; });
        it('two', () => { if (n) throw new Error('boom'); }); }); it('other', ${PASSES});`,
    },
    failing: ['a.test.js.a.two'],
    again: ['a.test.js.a.one', 'a.test.js.a.two'],
    retried: ['a.test.js.a.one', 'a.test.js.a.two'],
  },
  'a focus has left a broken test out': {
    only: ['mocha'],
    files: { 'a.test.js': `it.only('one', ${THROWS}); it('two', ${THROWS});` },
    failing: ['a.test.js.one'],
  },
  'a test has just written its baseline': {
    only: ['playwright'],
    files: {
      ...flaky.files,
      'c.test.js': `it('looks', () => it.expect('x').toMatchSnapshot('c.txt'));`,
    },
    mended: flaky.mended,
    // The linter makes the whole suite run again, and the test then matches what it wrote.
    script: (command) => `${command} && test -e passed || { touch passed; false; }`,
    failing: ['c.test.js.looks'],
  },
};
