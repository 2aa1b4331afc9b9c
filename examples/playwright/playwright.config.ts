import { defineConfig } from '@playwright/test';

export default defineConfig({
  testDir: 'tests',
  reporter: [['list'], ['testwire/playwright', { outputFile: 'playwright.subunit' }]],
});
