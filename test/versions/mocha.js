// Sets for `npm run test:versions`: the packages to install and, if not all, the tests to run.
export default {
  'mocha-10': { packages: { mocha: '10', tsx: '4' } },
  'mocha-11': { packages: { mocha: '11', tsx: '4' }, tests: ['test/setups/mocha'] },
  'mocha-12': { packages: { mocha: '12', tsx: '4' } },
};
