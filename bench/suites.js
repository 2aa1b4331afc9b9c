// Generated suites of trivial tests, and how each framework runs them.

/** `reporter` is source text for the config. Without it, the framework's default one runs. */
export const FRAMEWORKS = {
  mocha: {
    command: 'mocha',
    config: () => ({ '.mocharc.cjs': 'module.exports = {};' }),
  },
  vitest: {
    command: 'vitest run',
    config: (reporter) => ({
      'vitest.config.mjs': `export default { test: { globals: true, reporters: ${reporter ?? `['default']`} } };`,
    }),
  },
  jest: {
    command: 'jest',
    config: (reporter) => ({
      'jest.config.cjs': `module.exports = { transform: {}, reporters: ${reporter} };`,
    }),
  },
  karma: {
    command: 'karma start',
    config: (reporter) => ({
      'karma.conf.js': `module.exports = (config) => config.set({
        plugins: ['karma-jasmine', 'karma-jsdom-launcher', 'karma-junit-reporter', 'testwire/karma'],
        frameworks: ['jasmine'], browsers: ['jsdom'], files: ['test/*.js'], singleRun: true,
        listenAddress: '127.0.0.1', hostname: '127.0.0.1', browserNoActivityTimeout: 300000,
        junitReporter: { outputFile: 'junit.xml', useBrowserName: false },
        reporters: ${reporter ?? `['dots']`},
      });`,
    }),
  },
  playwright: {
    command: 'playwright test',
    preamble: `const { test: it } = require('@playwright/test'); const { describe } = it;`,
    config: (reporter) => ({
      'playwright.config.cjs': `module.exports = { reporter: ${reporter} };`,
    }),
  },
};

/** One worker to a machine, so that a run takes the sum of its files. */
export const ONE_WORKER = {
  vitest: '--maxWorkers=1',
  jest: '--runInBand',
  mocha: '--timeout=9000',
  playwright: '--workers=1',
  karma: '',
};

export function suite(framework, { files, testsEach, reporter }) {
  const { config, preamble = '' } = FRAMEWORKS[framework];
  const sources = Array.from({ length: files }, (_, file) => [
    `test/${file}.test.js`,
    `${preamble}
    describe('suite ${file}', () => {
      for (let n = 0; n < ${testsEach}; n++) it('does thing ' + n, () => {});
    });`,
  ]);
  return { ...config(reporter), ...Object.fromEntries(sources) };
}

export const holdsSubunit = (file, tests) => `test $(testwire ls ${file} | wc -l) = ${tests}`;
export const holdsJunit = (file, tests) => `test $(grep -o '<testcase' ${file} | wc -l) = ${tests}`;
