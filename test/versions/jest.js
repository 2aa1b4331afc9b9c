const packages = (version) => ({
  jest: version,
  'jest-environment-jsdom': version,
  '@babel/preset-typescript': '7',
});

export default {
  'jest-28': { role: 'oldest', packages: packages('28') },
  'jest-29': { role: 'between', packages: packages('29') },
  'jest-30.0': { role: 'between', packages: packages('30.0') },
  'jest-30': { role: 'newest', node: 24, packages: packages('30') },
  'jest-26': { packages: { jest: '26' }, tests: ['test/setups/jest-26'], onlyInAll: true },
  'react-scripts': {
    packages: { 'react-scripts': '5', react: '18', 'react-dom': '18' },
    tests: ['test/setups/jest-react-scripts'],
  },
};
