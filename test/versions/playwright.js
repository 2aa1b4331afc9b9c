const SELECTIONS = 'runs exactly|selects|no id is known|clears its id';

export default {
  // The oldest for the reporter and for --list.
  'playwright-1.50': {
    packages: { '@playwright/test': '1.50.0' },
    tests: [
      'test/scenarios/',
      'test/command/selection',
      'test/adapters/playwright',
      'test/setups/playwright',
      `--testNamePattern=^(?!.*(${SELECTIONS}))`,
    ],
  },
  // The oldest for --load-list.
  'playwright-1.62': { packages: { '@playwright/test': '1.62.0' } },
  'playwright-1.66': {
    packages: { '@playwright/test': '1.66' },
    tests: ['test/setups/playwright'],
  },
};
