import { versionOf } from '../support/project.js';

const cannot = (impossible) => ({ impossible });
const beforeReporters = cannot('Jest exits before it loads any reporter; the command reports it');

const { major, minor } = versionOf('jest');
// Older versions do not tell a reporter when a test starts.
const announcesStarts = major * 100 + minor >= 2906;

const OUTSIDE = 'fail outside-test';

// Jest fails each test that a hook has failed for.
const hookFailed = {
  outcomes: {
    'a.test.js.s.one': 'fail',
    'a.test.js.s.skipped': 'skip',
    'a.test.js.s.inner.two': 'fail',
    'a.test.js.t.three': 'success',
  },
  counts: true,
};

// A reporter hears of a test only when it starts, so `third` is unknown to it.
const diedInSecond = { 'a.test.js.first': 'success', 'a.test.js.second': 'fail interrupted' };
const seenByReporter = announcesStarts ? diedInSecond : { 'a.test.js.first': 'success' };

// The tests run in Jest's own process here, where the reporter listens for no signal.
const signalled = { killedOutright: true, outcomes: { ...seenByReporter, RUN: OUTSIDE } };

const newestJest = {
  // Jest itself trips over the getter, and gives up on the file.
  'an error has getters that throw': {
    outcomes: { 'a.test.js.throws': 'fail interrupted', 'a.test.js.__error__': OUTSIDE },
    cause: 'getter',
  },
};

export default {
  name: 'jest',
  command: ['jest'],
  testFile: (source) => source,
  declarations: {
    todo: `it.todo('todo');`,
    // To a reporter, an older Jest shows this as any other pass.
    ...(major >= 30 && {
      expectedFailure: `it.failing('expectedFailure', () => { throw new Error('as declared'); });`,
    }),
    unexpectedPass: `it.failing('unexpectedPass', () => {});`,
  },

  config(settings, options) {
    const { bail, retries, timeout = 60_000, workers = 1, coverageThreshold } = settings;
    const config = {
      testMatch: ['**/*.test.js'],
      transform: {},
      watchman: false,
      cacheDirectory: '<rootDir>/.cache',
      maxWorkers: workers,
      testTimeout: timeout,
      bail,
      ...(retries && { setupFilesAfterEnv: ['./retry.cjs'] }),
      ...(coverageThreshold && {
        collectCoverage: true,
        coverageProvider: 'v8',
        coverageReporters: ['text-summary'],
        coverageThreshold: { global: { functions: coverageThreshold } },
      }),
    };
    const reporters = options ? `reporters: ['default', ['testwire/jest', ${options}]]` : '';
    return {
      'jest.config.cjs': `module.exports = { ...${JSON.stringify(config)}, ${reporters} };`,
      ...(retries && { 'retry.cjs': `jest.retryTimes(${retries});` }),
    };
  },

  ownCounts(project, { stderr }) {
    const [summary] = /^Tests: .*/m.exec(stderr);
    const count = (word) => Number(new RegExp(`(\\d+) ${word}`).exec(summary)?.[1] ?? 0);
    return {
      passed: count('passed'),
      failed: count('failed'),
      skipped: count('skipped') + count('todo'),
    };
  },

  differences: {
    'an environment fails': beforeReporters,
    'global setup fails': beforeReporters,
    'no tests are found': beforeReporters,
    'a flaky test is forbidden': cannot('only Playwright has the setting'),
    'a before-all hook fails': hookFailed,
    'a before-each hook fails': hookFailed,
    'an after-each hook fails': hookFailed,
    // Jest does not say which suite the hook belongs to.
    'an after-all hook fails': {
      outcomes: {
        'a.test.js.s.one': 'success',
        'a.test.js.s.skipped': 'skip',
        'a.test.js.s.inner.two': 'success',
        'a.test.js.t.three': 'success',
        'a.test.js.__error__': OUTSIDE,
      },
    },
    // Jest ignores a call that comes after the test has ended.
    'done is called twice': {
      outcomes: { 'a.test.js.s.twice': 'success', 'a.test.js.s.waits': 'success' },
      cause: [],
    },
    ...(major === 30 && minor >= 5 && newestJest),
    // Jest bails between files.
    'the run bails': {
      outcomes: {
        'a.test.js.first': 'success',
        'a.test.js.second': 'fail',
        'a.test.js.third': 'success',
      },
      counts: true,
    },
    'a test calls process.exit(0)': {
      outcomes: { ...seenByReporter, RUN: OUTSIDE },
      commandOutcomes: { ...diedInSecond, 'a.test.js.third': 'skip not-run', RUN: OUTSIDE },
    },
    'a worker is killed': {
      outcomes: { ...seenByReporter, 'a.test.js.__error__': OUTSIDE, 'b.test.js.other': 'success' },
      commandOutcomes: {
        ...diedInSecond,
        'a.test.js.third': 'skip not-run',
        'a.test.js.__error__': OUTSIDE,
        'b.test.js.other': 'success',
      },
    },
    ...(major < 29 && { 'a worker is killed': cannot('this Jest waits for the worker for ever') }),
    'the run gets SIGINT': signalled,
    'the run gets SIGTERM': signalled,
  },
};
