// `npm test` runs the same tests on Node 20.
const tests = ['test/scenarios/scenarios', 'test/adapters/node'];

export default {
  'node-22': { node: 22, tests },
  'node-24': { node: 24, tests },
  'node-26': { node: 26, tests: ['test/adapters/node'] },
};
