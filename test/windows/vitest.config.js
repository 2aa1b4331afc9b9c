import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/windows/*.test.js'],
    globalSetup: 'test/windows/setup.js',
    maxWorkers: '100%',
    maxConcurrency: 2,
    testTimeout: 300_000,
  },
});
