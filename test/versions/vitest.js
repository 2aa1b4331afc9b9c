function packages(version, browser) {
  const names = ['vitest', '@vitest/coverage-v8', browser];
  return { ...Object.fromEntries(names.map((name) => [name, version])), playwright: '1' };
}

export default {
  'vitest-3.0': { role: 'between', packages: { ...packages('3.0', '@vitest/browser'), vite: '6' } },
  'vitest-3': { role: 'oldest', packages: packages('3.2', '@vitest/browser') },
  'vitest-4.0': { role: 'between', packages: packages('4.0', '@vitest/browser-playwright') },
  'vitest-4': { role: 'between', packages: packages('4', '@vitest/browser-playwright') },
  'vitest-5': { role: 'newest', node: 24, packages: packages('5', '@vitest/browser-playwright') },
};
