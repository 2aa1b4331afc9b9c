import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.js'],
    // These install packages, and are left to `npm run test:package` and `npm run test:versions`.
    exclude: ['test/package/**', ...(process.env.TESTWIRE_TEST_MODULES ? [] : ['test/setups/**'])],
    globalSetup: 'test/support/sandbox.js',
    // Nearly all of the work is in child processes, which the tests only wait for.
    pool: 'forks',
    isolate: false,
    maxWorkers: '100%',
    maxConcurrency: 2,
    testTimeout: 180_000,
    hookTimeout: 180_000,
  },
});
