const SELECTIONS = 'runs exactly|selects|no id is known|clears its id';

export default {
  // The oldest for the reporter and for --list.
  'playwright-1.50': {
    role: 'oldest',
    packages: { '@playwright/test': '1.50.0' },
    namePattern: `^(?!.*(${SELECTIONS}))`,
  },
  // The oldest for --load-list.
  'playwright-1.62': { role: 'between', packages: { '@playwright/test': '1.62.0' } },
  'playwright-1.66': { role: 'newest', node: 24, packages: { '@playwright/test': '1.66' } },
};
