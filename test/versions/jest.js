const packages = (version) => ({
  jest: version,
  'jest-environment-jsdom': version,
  '@babel/preset-typescript': '7',
});

export default {
  'jest-29': { role: 'oldest', packages: packages('29') },
  'jest-30.0': { role: 'between', packages: packages('30.0') },
  'jest-30': { role: 'newest', node: 24, packages: packages('30') },
};
