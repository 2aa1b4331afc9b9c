const packages = (mocha) => ({ mocha, tsx: '4' });

export default {
  'mocha-10.0': { role: 'oldest', packages: packages('10.0') },
  'mocha-10': { role: 'between', packages: packages('10') },
  'mocha-11': { role: 'between', packages: packages('11') },
  'mocha-12': { role: 'newest', node: 24, packages: packages('12') },
};
