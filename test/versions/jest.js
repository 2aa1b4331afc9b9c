// Sets for `npm run test:versions`: the packages to install and, if not all, the tests to run.
const packages = (version) => ({
  jest: version,
  'jest-environment-jsdom': version,
  '@babel/preset-typescript': '7',
});

export default {
  'jest-29': { packages: packages('29') },
  // `npm test` has run the rest on this version.
  'jest-30': { packages: packages('30'), tests: ['test/setups/jest'] },
};
