export default {
  workspace: {
    packages: {
      c8: '10',
      'cross-env': '7',
      nyc: '17',
      jest: '30',
      mocha: '11',
      pnpm: '10',
      vitest: '4',
    },
    tests: ['test/setups/workspace', 'test/setups/attach'],
  },
};
