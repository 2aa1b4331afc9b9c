const tests = ['test/setups/task-runners'];

export default {
  'task-runners': { packages: { mocha: '11', nx: '24', turbo: '2' }, tests },
  // It has no TURBO_CACHE, and passes on fewer variables to its tasks.
  'turbo-2.0': {
    packages: { mocha: '11', turbo: '2.0' },
    tests,
    namePattern: 'each runner.*Turborepo',
  },
};
