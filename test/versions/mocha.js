const packages = (mocha) => ({ mocha, tsx: '4' });

export default {
  'mocha-9.1': { role: 'oldest', packages: packages('9.1.0') },
  'mocha-9': { role: 'between', packages: packages('9') },
  'mocha-10.0': { role: 'between', packages: packages('10.0') },
  'mocha-10': { role: 'between', packages: packages('10') },
  'mocha-11': { role: 'between', packages: packages('11') },
  'mocha-12': { role: 'newest', node: 24, packages: packages('12') },
  'mocha-wrappers': {
    packages: {
      mocha: '11',
      'mocha-multi': '1',
      'mocha-multi-reporters': '1',
      'cypress-multi-reporters': '2',
    },
    tests: ['test/setups/mocha-wrappers'],
  },
};
