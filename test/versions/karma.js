// With the plugins that test/setups/karma*.test.js need.
const packages = (karma) => ({
  'jasmine-6': 'npm:jasmine-core@6',
  'jasmine-core': '5',
  jsdom: '24',
  karma,
  'karma-coverage': '2',
  'karma-jasmine': '5',
  'karma-jasmine-html-reporter': '2.1',
  'karma-jsdom-launcher': '22',
  'karma-parallel': '0.3',
  'karma-requirejs': '1',
  'karma-subunit-reporter': '0.0.4',
  'karma-webpack': '5',
  'old-qunit': 'npm:qunit@2.10.1',
  requirejs: '2',
  webpack: '5',
});

// 6.4 is the oldest release as well as the newest.
export default {
  'karma-6': { role: 'newest', node: 24, packages: packages('6') },
};
