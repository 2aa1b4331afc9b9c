const packages = (version) => ({
  jest: version,
  'jest-environment-jsdom': version,
  '@babel/preset-typescript': '7',
});

export default {
  'jest-29': { packages: packages('29') },
  'jest-30.0': { packages: packages('30.0') },
  'jest-30': { packages: packages('30'), likeRoot: true },
};
