// The smallest project of each framework, with the reporter configured as the docs show it.
import manifest from '../../package.json';

export const ENTRY_POINTS = Object.keys(manifest.exports)
  .filter((name) => name !== './package.json')
  .map((name) => `testwire${name.slice(1)}`);

export const FRAMEWORK_PACKAGES = [
  ...Object.keys(manifest.peerDependenciesMeta),
  ...['karma-jasmine', 'karma-jsdom-launcher', 'jsdom', 'typescript', '@types/node'],
].map((name) => `${name}@${manifest.devDependencies[name]}`);

const TESTS = `it('passes', () => {}); it('fails', () => { throw new Error('boom'); });`;

/** `type` is that of the project's package.json. */
export function projects(type) {
  const esm = type === 'module';
  const exporting = (value) => `${esm ? 'export default' : 'module.exports ='} ${value};`;
  const importIt = esm
    ? `import { test as it } from '@playwright/test';`
    : `const { test: it } = require('@playwright/test');`;
  const karma = `(config) => config.set({
    frameworks: ['jasmine'], files: ['a.test.js'], browsers: ['jsdom'], singleRun: true,
    listenAddress: '127.0.0.1', hostname: '127.0.0.1', port: 0,
    plugins: ['karma-jasmine', 'karma-jsdom-launcher', 'testwire/karma'], reporters: ['subunit'],
  })`;

  const project = (args, files) => ({ args, files: { 'a.test.js': TESTS, ...files } });
  return {
    vitest: project(['run'], {
      'vitest.config.js': exporting(
        `{ test: { globals: true, reporters: ['default', ['testwire/vitest', {}]] } }`,
      ),
    }),
    jest: project([], {
      'jest.config.js': exporting(`{ reporters: ['default', ['testwire/jest', {}]] }`),
    }),
    mocha: project([], {
      '.mocharc.json': '{ "spec": "a.test.js", "reporter": "testwire/mocha" }',
    }),
    karma: project(['start'], { 'karma.conf.js': exporting(karma) }),
    playwright: project(['test'], {
      'a.test.js': importIt + TESTS,
      'playwright.config.js': exporting(`{ reporter: [['list'], ['testwire/playwright', {}]] }`),
    }),
  };
}
