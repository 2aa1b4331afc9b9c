// Sets for `npm run test:versions`: the packages to install and, if not all, the tests to run.
export default {
  'jest-29': { packages: { jest: '29', 'jest-environment-jsdom': '29' } },
  'jest-30': {
    packages: { jest: '30', 'jest-environment-jsdom': '30' },
    tests: ['test/setups/jest'],
  },
};
