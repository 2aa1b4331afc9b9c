export default {
  'mocha-10.0': { packages: { mocha: '10.0', tsx: '4' } },
  'mocha-10': { packages: { mocha: '10', tsx: '4' } },
  'mocha-11': { packages: { mocha: '11', tsx: '4' }, likeRoot: true },
  'mocha-12': { packages: { mocha: '12', tsx: '4' } },
};
