function packages(version, browser) {
  const names = ['vitest', '@vitest/coverage-v8', browser];
  return { ...Object.fromEntries(names.map((name) => [name, version])), playwright: '1' };
}

export default {
  'vitest-3': { packages: packages('3.2', '@vitest/browser') },
  'vitest-4.0': { packages: packages('4.0', '@vitest/browser-playwright') },
  'vitest-4': { packages: packages('4', '@vitest/browser-playwright'), likeRoot: true },
  'vitest-5': { packages: { ...packages('5', '@vitest/browser-playwright'), node: '22' } },
};
