// Sets for `npm run test:versions`: the packages to install and, if not all, the tests to run.
export default {
  'mocha-10': { packages: { mocha: '10' } },
  'mocha-12': { packages: { mocha: '12' } },
};
