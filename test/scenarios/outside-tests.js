// Failures that belong to no test: in loading, in hooks, too late, or in the verdict alone.
const OUTSIDE = 'fail outside-test';
const PASSING = `it('passes', () => {});`;

function loadFailure(source, cause, more) {
  return {
    files: { 'a.test.js': source },
    outcomes: { 'a.test.js.__error__': OUTSIDE },
    cause,
    wrapped: true,
    ...more,
  };
}

function hookFailure(hook, outcomes) {
  return {
    files: {
      'a.test.js': `
        describe('s', () => {
          ${hook}(() => { throw new Error('hook ' + 'boom'); });
          it('one', () => {});
          it.skip('skipped', () => {});
          describe('inner', () => { it('two', () => {}); });
        });
        describe('t', () => { it('three', () => {}); });`,
    },
    outcomes: {
      'a.test.js.s.__error__': OUTSIDE,
      'a.test.js.s.skipped': 'skip',
      'a.test.js.t.three': 'success',
      ...outcomes,
    },
    cause: 'hook boom',
  };
}

const blocked = { 'a.test.js.s.one': 'skip not-run', 'a.test.js.s.inner.two': 'skip not-run' };

export const failuresOutsideTests = {
  'an import is missing': loadFailure(`require('./missing.js'); ${PASSING}`, 'missing.js'),
  'a file has a syntax error': loadFailure(`${PASSING} }`, /SyntaxError|Unexpected|[Pp]arse/),
  'a file throws': loadFailure(`throw new Error('load ' + 'boom');`, 'load boom', {
    command: true,
    sample: true,
  }),
  'an environment fails': {
    files: { 'a.test.js': PASSING },
    settings: { environment: 'missing-environment' },
    outcomes: { RUN: OUTSIDE },
    cause: 'missing-environment',
    wrapped: true,
  },
  'global setup fails': {
    files: {
      'a.test.js': PASSING,
      'setup.cjs': `module.exports = () => { throw new Error('setup ' + 'boom'); };`,
    },
    settings: { globalSetup: 'setup.cjs' },
    outcomes: { RUN: OUTSIDE },
    cause: 'setup boom',
    wrapped: true,
  },
  'no tests are found': { files: {}, outcomes: { RUN: OUTSIDE }, cause: /no test/i, wrapped: true },

  'a before-all hook fails': { ...hookFailure('beforeAll', blocked), sample: true },
  'a before-each hook fails': hookFailure('beforeEach', blocked),
  'an after-each hook fails': hookFailure('afterEach', {
    ...blocked,
    'a.test.js.s.one': 'success',
  }),
  'an after-all hook fails': hookFailure('afterAll', {
    'a.test.js.s.one': 'success',
    'a.test.js.s.inner.two': 'success',
  }),

  'a rejection is unhandled': {
    files: {
      'a.test.js': `it('rejects', () => {
        Promise.reject(new Error('stray ' + 'rejection'));
        return new Promise((resolve) => setTimeout(resolve, 100));
      });`,
    },
    outcomes: { 'a.test.js.rejects': 'fail' },
    cause: 'stray rejection',
  },
  'an exception is uncaught': {
    files: {
      'a.test.js': `it('throws', () => {
        setTimeout(() => { throw new Error('stray ' + 'exception'); });
        return new Promise((resolve) => setTimeout(resolve, 100));
      });`,
    },
    outcomes: { 'a.test.js.throws': 'fail' },
    cause: 'stray exception',
  },
  'done is called twice': {
    files: {
      'a.test.js': `describe('s', () => {
        it('twice', (done) => { done(); setTimeout(done, 20); });
        it('waits', () => new Promise((resolve) => setTimeout(resolve, 200)));
      });`,
    },
    outcomes: {
      'a.test.js.s.twice': 'success',
      'a.test.js.s.waits': 'success',
      'a.test.js.s.__error__': OUTSIDE,
    },
    cause: /done/,
  },
  'the last test fails after it passed': {
    files: {
      'a.test.js': `it('passes', () => { setTimeout(() => { throw new Error('too ' + 'late'); }, 50); });`,
    },
    outcomes: { 'a.test.js.passes': 'success', RUN: OUTSIDE },
    cause: 'too late',
  },

  'a coverage threshold is missed': {
    files: {
      'a.test.js': `it('passes', () => { require('./lib.js').used(); });`,
      'lib.js': `exports.used = () => 1;\nexports.unused = () => {\n  return 2;\n};`,
    },
    settings: { coverageThreshold: 100 },
    outcomes: { 'a.test.js.passes': 'success', RUN: OUTSIDE },
    cause: /coverage/i,
  },
  'a snapshot is obsolete': {
    files: {
      'a.test.js': `it('passes', () => { expect(1).toMatchSnapshot(); });`,
      '__snapshots__/a.test.js.snap': [
        '// Jest Snapshot v1, https://jestjs.io/docs/snapshot-testing',
        'exports[`passes 1`] = `1`;',
        'exports[`gone 1`] = `2`;',
      ].join('\n\n'),
    },
    env: { CI: 'true' },
    outcomes: { 'a.test.js.passes': 'success', RUN: OUTSIDE },
    cause: /obsolete/i,
  },
  'a flaky test is forbidden': {
    files: {
      'a.test.js': `it('flaky', () => { if (it.info().retry === 0) throw new Error('once'); });`,
    },
    settings: { retries: 1, failOnFlaky: true },
    outcomes: { 'a.test.js.flaky': 'success flaky', RUN: OUTSIDE },
    cause: /flaky/i,
  },
};
