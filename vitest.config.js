import { defineConfig } from 'vitest/config';
import { BaseSequencer } from 'vitest/node';

const LONG = /scenarios\.test|selection\.test|setups\//;

/** Without times from an earlier run Vitest goes by size, and a small file can hold a long table. */
class LongFilesFirst extends BaseSequencer {
  async sort(files) {
    const rank = ({ moduleId }) => (LONG.test(moduleId) ? 0 : 1);
    return (await super.sort(files)).sort((a, b) => rank(a) - rank(b));
  }
}

export default defineConfig({
  test: {
    include: ['test/**/*.test.js'],
    // These install packages, and have commands of their own.
    exclude: [
      'test/{package,windows}/**',
      ...(process.env.TESTWIRE_TEST_MODULES ? [] : ['test/setups/**']),
    ],
    globalSetup: 'test/support/sandbox.js',
    // Nearly all of the work is in child processes, which the tests only wait for.
    pool: 'forks',
    isolate: false,
    maxWorkers: '100%',
    maxConcurrency: 2,
    sequence: { sequencer: LongFilesFirst },
    testTimeout: 180_000,
    hookTimeout: 180_000,
  },
});
