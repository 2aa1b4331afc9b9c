// With the plugins that test/setups/karma.test.js needs.
const packages = (karma) => ({
  jsdom: '24',
  karma,
  'karma-coverage': '2',
  'karma-jasmine': '5',
  'karma-jsdom-launcher': '22',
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
