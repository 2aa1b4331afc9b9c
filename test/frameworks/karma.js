// Karma with Jasmine in jsdom, which needs no browser. test/adapters has Mocha and QUnit.
const cannot = (impossible) => ({ impossible });

const OUTSIDE = 'fail outside-test';

/** A free port, on the address that the browser is given, so that it meets no other server. */
export const OWN_SERVER = { listenAddress: '127.0.0.1', hostname: '127.0.0.1', port: 0 };

// Karma has no JSON reporter of its own.
const COUNTER = `{ 'reporter:counts': ['value', {
  onRunComplete: (_, results) => require('fs').writeFileSync('own.json', JSON.stringify(results)),
}] }`;

// Jasmine runs the other files, and this one as far as it got.
const loadFailure = { outcomes: { RUN: OUTSIDE } };

// Jasmine fails each spec that such a hook belongs to.
const eachHook = {
  outcomes: {
    'a.test.js.s.one': 'fail',
    'a.test.js.s.skipped': 'skip',
    'a.test.js.s.inner.two': 'fail',
    'a.test.js.t.three': 'success',
  },
};

// karma-jasmine ends the run when a suite fails.
const allHook = (outcome) => ({
  outcomes: {
    'a.test.js.s.__error__': OUTSIDE,
    'a.test.js.s.one': outcome,
    'a.test.js.s.skipped': 'skip',
    'a.test.js.s.inner.two': outcome,
    'a.test.js.t.three': 'skip not-run',
  },
});

export default {
  name: 'karma',
  command: ['karma', 'start'],
  inBrowser: true,
  testFile: (source) => `it.skip = xit; ${source}`,
  declarations: {},
  id: (id) => id.replace(/^.*?\.test\.js\./, '').replace(/^__error__$/, 'karma.__error__'),

  config({ bail, timeout = 60_000, globalSetup, environment }, options) {
    const config = {
      ...OWN_SERVER,
      frameworks: ['jasmine', environment, globalSetup && 'setup'].filter(Boolean),
      files: ['**/*.test.js'],
      browsers: ['jsdom'],
      singleRun: true,
      reporters: [options ? 'subunit' : 'counts'],
      client: { jasmine: { random: false, stopOnSpecFailure: bail, timeoutInterval: timeout } },
      // A loaded machine is slow, not disconnected.
      pingTimeout: 120_000,
      browserNoActivityTimeout: 120_000,
    };
    const plugins = [
      `'karma-jasmine', 'karma-jsdom-launcher'`,
      options ? `'testwire/karma'` : COUNTER,
      // Karma's injector cannot read an arrow function.
      globalSetup &&
        `{ 'framework:setup': ['factory', function () { require('./${globalSetup}')(); }] }`,
    ];
    return {
      'karma.conf.js': `module.exports = (config) => config.set({
        ...${JSON.stringify(config)}, plugins: [${plugins}], subunitReporter: ${options},
      });`,
    };
  },

  ownCounts(project) {
    const { success, failed, skipped } = project.json('own.json');
    return { passed: success, failed, skipped };
  },

  differences: {
    'tests are retried': cannot('Jasmine has no retries; test/adapters has those of Mocha'),
    'a test calls process.exit(0)': cannot('a page has no process'),
    'a worker is killed': cannot('jsdom has no process of its own; test/setups kills Chromium'),
    'a coverage threshold is missed': cannot('it takes karma-coverage, which test/setups has'),
    'a snapshot is obsolete': cannot('Karma has no snapshots'),
    'a flaky test is forbidden': cannot('only Playwright has the setting'),
    // Jasmine hands reporters an error as text, which holds its cause but not its members.
    'errors have causes and members': { cause: [/outer[^]*the root cause/, 'both'] },
    'an import is missing': { ...loadFailure, cause: 'require is not defined' },
    'a before-each hook fails': eachHook,
    'an after-each hook fails': eachHook,
    'a before-all hook fails': allHook('skip not-run'),
    'an after-all hook fails': allHook('success'),
    // jsdom leaves the rejection to Node, where it stops Karma before messages on their way arrive.
    'a rejection is unhandled': {
      files: {
        'a.test.js': `it('rejects', (done) => {
          setTimeout(() => Promise.reject(new Error('stray ' + 'rejection')), 1500);
        });`,
      },
      outcomes: { 'a.test.js.rejects': 'fail interrupted', RUN: OUTSIDE },
    },
    // Karma closes the page after the last hook, so only a hook leaves time for this.
    'the last test fails after it passed': {
      files: {
        'a.test.js': `
          let late;
          it('passes', () => { late = () => { throw new Error('too ' + 'late'); }; });
          afterAll((done) => { setTimeout(late); setTimeout(done, 200); });`,
      },
    },
    // Jasmine blames whatever is running at the second call.
    'done is called twice': {
      files: {
        'a.test.js': `
          let again;
          it('twice', (done) => { (again = done)(); });
          it('next', () => { again(); });`,
      },
      outcomes: { 'a.test.js.twice': 'success', 'a.test.js.next': 'fail' },
    },
    // Karma exits with 0 on a signal.
    'the run gets SIGINT': { dies: true },
    'the run gets SIGTERM': { dies: true },
  },
};
