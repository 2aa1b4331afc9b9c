import { versionOf } from '../support/project.js';

const cannot = (impossible) => ({ impossible });

const OUTSIDE = 'fail outside-test';
const { major } = versionOf('vitest');

// A hook around each test is part of that test.
const eachTestFails = {
  outcomes: {
    'a.test.js.s.one': 'fail',
    'a.test.js.s.skipped': 'skip',
    'a.test.js.s.inner.two': 'fail',
    'a.test.js.t.three': 'success',
  },
  counts: true,
};

export default {
  name: 'vitest',
  command: ['vitest', 'run'],
  testFile: (source) => source,
  // Vitest's throttle can lose its timer, and then holds events back until the next one.
  beforeHanging: `beforeEach(() => new Promise((resolve) => setTimeout(resolve, 150)));`,
  declarations: {
    todo: `it.todo('todo');`,
    expectedFailure: `it.fails('expectedFailure', () => { throw new Error('as declared'); });`,
    unexpectedPass: `it.fails('unexpectedPass', () => {});`,
  },

  config(settings, options) {
    const { bail, retries, timeout = 60_000, workers = 1, coverageThreshold } = settings;
    const test = {
      globals: true,
      cache: false,
      bail: bail ? 1 : 0,
      retry: retries,
      testTimeout: timeout,
      maxWorkers: workers,
      globalSetup: settings.globalSetup,
      environment: settings.environment,
      coverage: coverageThreshold && {
        enabled: true,
        include: ['lib.js'],
        reporter: ['text-summary'],
        thresholds: { lines: coverageThreshold },
      },
    };
    const reporter = options
      ? `['testwire/vitest', ${options}]`
      : `['json', { outputFile: 'own.json' }]`;
    return {
      'vitest.config.cjs': `module.exports = { test: { ...${JSON.stringify(test)}, reporters: [${reporter}] } };`,
    };
  },

  ownCounts(project) {
    const own = project.json('own.json');
    const skipped = own.numPendingTests + own.numTodoTests;
    return { passed: own.numPassedTests, failed: own.numFailedTests, skipped };
  },

  differences: {
    'a flaky test is forbidden': cannot('only Playwright has the setting'),
    'done is called twice': cannot('Vitest has no done callback'),
    'a before-each hook fails': eachTestFails,
    'an after-each hook fails': eachTestFails,
    'a rejection is unhandled': { outcomes: { 'a.test.js.rejects': 'success', RUN: OUTSIDE } },
    'an exception is uncaught': { outcomes: { 'a.test.js.throws': 'success', RUN: OUTSIDE } },
    // Vitest stops the worker when the file ends, so whether the timer fires is a race.
    'the last test fails after it passed': {
      files: {
        'a.test.js': `
          it('passes', () => { setTimeout(() => { throw new Error('too ' + 'late'); }, 50); });
          afterAll(() => new Promise((resolve) => setTimeout(resolve, 100)));`,
      },
    },
    'a snapshot is obsolete':
      major < 4
        ? { outcomes: { 'a.test.js.passes': 'success' }, cause: [] }
        : { outcomes: { 'a.test.js.passes': 'success', 'a.test.js.__error__': OUTSIDE } },
    // If the workers die of it too, Vitest's own exit code depends on what it notices first.
    'the run gets SIGINT': { sparesWorkers: true },
    'the run gets SIGTERM': { sparesWorkers: true },
    // Vitest replaces process.exit with a function that throws.
    'a test calls process.exit(0)': {
      outcomes: {
        'a.test.js.first': 'success',
        'a.test.js.second': 'fail',
        'a.test.js.third': 'success',
      },
    },
  },
};
