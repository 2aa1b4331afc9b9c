import { versionOf } from '../support/project.js';

const cannot = (impossible) => ({ impossible });

const OUTSIDE = 'fail outside-test';
const { minor } = versionOf('@playwright/test');

const PRELUDE = [
  `const { test: it } = require('@playwright/test');`,
  `const { describe, beforeAll, afterAll, beforeEach, afterEach } = it;`,
].join(' ');

// Playwright charges a hook's error to the test that it ran for.
function hookFailure(one, two) {
  return {
    outcomes: {
      'a.test.js.s.one': one,
      'a.test.js.s.skipped': 'skip',
      'a.test.js.s.inner.two': two,
      'a.test.js.t.three': 'success',
    },
  };
}

// The test fails, and a new worker takes the rest.
const workerDied = {
  'a.test.js.first': 'success',
  'a.test.js.second': 'fail',
  'a.test.js.third': 'success',
};

export default {
  name: 'playwright',
  command: ['playwright', 'test'],
  testFile: (source) => `${PRELUDE} ${source}`,
  declarations: {
    todo: `it.fixme('todo', () => {});`,
    expectedFailure: `it.fail('expectedFailure', () => { throw new Error('as declared'); });`,
    unexpectedPass: `it.fail('unexpectedPass', () => {});`,
  },

  config({ bail, retries, timeout = 60_000, workers = 1, globalSetup, failOnFlaky }, options) {
    const config = {
      retries,
      timeout,
      workers,
      maxFailures: bail ? 1 : 0,
      failOnFlakyTests: failOnFlaky,
    };
    if (globalSetup) config.globalSetup = `./${globalSetup}`;
    const reporter = options
      ? `['testwire/playwright', ${options}]`
      : `['json', { outputFile: 'own.json' }]`;
    return {
      'playwright.config.js': `module.exports = { ...${JSON.stringify(config)}, reporter: [${reporter}] };`,
    };
  },

  ownCounts(project) {
    const { expected, flaky, unexpected, skipped } = project.json('own.json').stats;
    return { passed: expected + flaky, failed: unexpected, skipped };
  },

  differences: {
    'an environment fails': cannot('Playwright has no environments'),
    'a coverage threshold is missed': cannot('Playwright has no coverage thresholds'),
    'a snapshot is obsolete': cannot('Playwright does not look for obsolete snapshots'),
    'done is called twice': cannot('tests take no callback'),
    ...(minor < 61 && {
      'errors have causes and members': { cause: [/outer[^]*the root cause/, 'both'] },
    }),
    ...(minor < 52 && { 'a flaky test is forbidden': { args: ['--fail-on-flaky-tests'] } }),
    'titles repeat': {
      outcomes: { 'a.test.js.__error__': OUTSIDE },
      cause: 'duplicate test title',
      counts: false,
    },
    // A worker leaves as soon as its last test has ended, unless a fixture holds it back.
    'the last test fails after it passed': {
      files: {
        'a.test.js': `
          const lingering = async ({}, use) => {
            await use();
            setTimeout(() => { throw new Error('too ' + 'late'); });
            await new Promise((resolve) => setTimeout(resolve, 50));
          };
          it.extend({ lingering: [lingering, { scope: 'worker', auto: true }] })('passes', () => {});`,
      },
    },
    'a before-all hook fails': hookFailure('fail', 'skip not-run'),
    'a before-each hook fails': hookFailure('fail', 'fail'),
    'an after-each hook fails': hookFailure('fail', 'fail'),
    'an after-all hook fails': hookFailure('success', 'fail'),
    'a test calls process.exit(0)': { outcomes: workerDied, cause: 'exited unexpectedly' },
    'a worker is killed': { outcomes: { ...workerDied, 'b.test.js.other': 'success' } },
  },
};
