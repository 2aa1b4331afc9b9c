// Runs that come to an orderly end.
import { expect } from 'vitest';

const DECLARED = {
  todo: 'skip todo',
  expectedFailure: 'xfail',
  unexpectedPass: 'fail unexpected-pass',
};

export const results = {
  'tests pass and skip': {
    files: {
      'a.test.js': `
        describe('math', () => {
          it('adds', () => {});
          it.skip('divides', () => {});
          describe('slowly', () => {
            it('waits', () => new Promise((resolve) => setTimeout(resolve, 120)));
          });
        });`,
      'sub/b.test.js': `it('other', () => {});`,
    },
    options: { tags: ['nightly run'] },
    env: { TESTWIRE_TAGS: 'x,y', TESTWIRE_BUILD_ID: '42' },
    outcomes: {
      'a.test.js.math.adds': 'success',
      'a.test.js.math.divides': 'skip',
      'a.test.js.math.slowly.waits': 'success',
      'sub/b.test.js.other': 'success',
    },
    counts: true,
    sample: true,
    check({ report, bryton, id }) {
      for (const test of report.tests) {
        expect(test.tags).toEqual(expect.arrayContaining(['nightly_run', 'x', 'y', 'build-42']));
      }
      const { start, stop } = report.byId[id('a.test.js.math.slowly.waits')];
      expect(stop - start).toBeGreaterThan(100);
      expect(bryton.root.build_id).toBe('42');
    },
  },

  'tests fail, or are declared to': {
    files: ({ declarations }) => ({
      'a.test.js': `
        it('passes', () => {});
        it('fails', () => { throw new TypeError('plain boom'); });
        it('throws text', () => { throw 'just text'; });
        ${Object.values(declarations).join('\n')}`,
    }),
    outcomes: ({ declarations }) => ({
      'a.test.js.passes': 'success',
      'a.test.js.fails': 'fail',
      'a.test.js.throws text': 'fail',
      ...Object.fromEntries(Object.keys(declarations).map((x) => [`a.test.js.${x}`, DECLARED[x]])),
    }),
    cause: 'just text',
    counts: true,
    command: true,
    sample: true,
    check({ report, bryton, framework, id }) {
      expect(report.byId[id('a.test.js.fails')].text.traceback).toMatch(
        /plain boom[^]*a\.test\.js:3/,
      );
      const [error] = bryton.byId[id('a.test.js.fails')].errors;
      expect(error.message).toContain('plain boom');
      if (!framework.inBrowser) expect(error).toMatchObject({ file: 'a.test.js', line: 3 });
    },
  },

  'errors have causes and members': {
    files: {
      'a.test.js': `
        it('cause', () => { throw new Error('outer', { cause: new Error('the ' + 'root cause') }); });
        it('members', () => {
          throw new AggregateError([new Error('member ' + 1), new Error('member ' + 2)], 'both');
        });`,
    },
    outcomes: { 'a.test.js.cause': 'fail', 'a.test.js.members': 'fail' },
    cause: [/outer[^]*the root cause/, /member 1[^]*member 2/],
  },

  'titles repeat': {
    files: {
      'a.test.js': `
        describe('s', () => {
          it.skip('same', () => {});
          it('same', () => { throw new Error('the second'); });
          it('same', () => {});
          it('__error__', () => {});
        });`,
    },
    outcomes: {
      'a.test.js.s.same': 'skip',
      'a.test.js.s.same~2': 'fail',
      'a.test.js.s.same~3': 'success',
      'a.test.js.s.__error__~2': 'success',
    },
    cause: 'the second',
    counts: true,
  },

  'tests are retried': {
    files: {
      'a.test.js': `
        const fs = process.getBuiltinModule('node:fs');
        function attempt(name) {
          fs.appendFileSync(name, 'x');
          return fs.readFileSync(name).length;
        }
        it('flaky', () => { if (attempt('flaky') === 1) throw new Error('first ' + 'try'); });
        it('broken', () => { throw new Error('try ' + attempt('broken')); });`,
    },
    settings: { retries: 1 },
    outcomes: { 'a.test.js.flaky': 'success flaky', 'a.test.js.broken': 'fail' },
    cause: 'try 2',
    counts: true,
    check({ report, id }) {
      expect(report.byId[id('a.test.js.flaky')].text['traceback-attempt-1']).toContain('first try');
      const { text } = report.byId[id('a.test.js.broken')];
      expect(text['traceback-attempt-1']).toContain('try 1');
      expect(text.traceback).not.toContain('try 1');
    },
  },

  'a test times out': {
    files: { 'a.test.js': `it('hangs', () => new Promise(() => {})); it('next', () => {});` },
    settings: { timeout: 1000 },
    outcomes: { 'a.test.js.hangs': 'fail timeout', 'a.test.js.next': 'success' },
    cause: /1000 ?ms/,
    counts: true,
  },
};
