import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    reporters: ['default', ['testwire/vitest', { tags: ['unit'] }]],
  },
});
