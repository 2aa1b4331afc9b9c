const cannot = (impossible) => ({ impossible });

const OUTSIDE = 'fail outside-test';

// The reporter listens for no signal here, so the file says what it said before the signal came.
const signalled = {
  killedOutright: true,
  outcomes: { 'a.test.js.first': 'success', 'a.test.js.second': 'fail interrupted', RUN: OUTSIDE },
};

export default {
  name: 'mocha',
  command: ['mocha'],
  testFile: (source) => `var beforeAll = before, afterAll = after; ${source}`,
  declarations: {},

  config({ bail, retries, timeout = 60_000, globalSetup }, options) {
    const config = { spec: '**/*.test.js', bail, retries, timeout };
    if (globalSetup) config.require = './fixtures.cjs';
    const reporter = options
      ? `reporter: 'testwire/mocha', testwire: ${options}`
      : `reporter: 'json', 'reporter-option': ['output=own.json']`;
    return {
      '.mocharc.cjs': `module.exports = { ...${JSON.stringify(config)}, ${reporter} };`,
      ...(globalSetup && {
        'fixtures.cjs': `exports.mochaGlobalSetup = require('./${globalSetup}');`,
      }),
    };
  },

  ownCounts(project) {
    const { passes, failures, pending } = project.json('own.json').stats;
    return { passed: passes, failed: failures, skipped: pending };
  },

  differences: {
    'an environment fails': cannot('Mocha has no environments'),
    'a coverage threshold is missed': cannot('coverage is checked by a separate program'),
    'a snapshot is obsolete': cannot('Mocha has no snapshots'),
    'a flaky test is forbidden': cannot('only Playwright has the setting'),
    'global setup fails': { outcomes: { 'a.test.js.passes': 'skip not-run', RUN: OUTSIDE } },
    // Mocha passes such a run, and a passing run holds no failure.
    'a rejection is unhandled': { outcomes: { 'a.test.js.rejects': 'success' }, cause: [] },
    // The test's promise still resolves, which Mocha takes for a second call to done().
    'an exception is uncaught': { outcomes: { 'a.test.js.throws': 'fail', RUN: OUTSIDE } },
    'the run gets SIGINT': signalled,
    'the run gets SIGTERM': signalled,
    'a worker is killed': {
      args: ['--parallel', '--jobs=2'],
      outcomes: { 'a.test.js.__error__': OUTSIDE, 'b.test.js.other': 'success' },
      cause: /SIGKILL/,
    },
  },
};
