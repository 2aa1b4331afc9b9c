const cannot = (impossible) => ({ impossible });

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
    'a worker is killed': {
      args: ['--parallel', '--jobs=2'],
      outcomes: { 'a.test.js.__error__': 'fail outside-test', 'b.test.js.other': 'success' },
      cause: /SIGKILL/,
    },
  },
};
