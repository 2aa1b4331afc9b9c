// Each reporter against the JUnit reporter of its framework, with no console reporter.
import { FRAMEWORKS, holdsJunit, holdsSubunit, suite } from './suites.js';

const JUNIT = {
  vitest: { name: '`junit`', setting: `[['junit', { outputFile: 'junit.xml' }]]` },
  jest: { name: '`jest-junit`', setting: `['jest-junit']` },
  karma: { name: '`karma-junit-reporter`', setting: `['junit']` },
  playwright: { name: '`junit`', setting: `[['junit', { outputFile: 'junit.xml' }]]` },
};
const OURS = {
  vitest: `['testwire/vitest']`,
  jest: `['testwire/jest']`,
  karma: `['subunit']`,
  playwright: `[['testwire/playwright']]`,
};

const mocha = {
  name: 'reporter: mocha, 100,000 tests',
  files: () => suite('mocha', { files: 100, testsEach: 1000 }),
  ours: {
    command: 'mocha -R testwire/mocha -O consoleReporter=false',
    shows: holdsSubunit('mocha.subunit', 100_000),
  },
  peer: {
    name: '`xunit`',
    command: 'mocha -R xunit -O output=junit.xml',
    shows: holdsJunit('junit.xml', 100_000),
  },
};

const others = Object.entries(JUNIT).map(([framework, { name, setting }]) => {
  const { command } = FRAMEWORKS[framework];
  const reporter = `process.env.PEER ? ${setting} : ${OURS[framework]}`;
  return {
    name: `reporter: ${framework}, 10,000 tests`,
    files: () => suite(framework, { files: 10, testsEach: 1000, reporter }),
    rounds: framework === 'playwright' ? 3 : undefined,
    ours: { command, shows: holdsSubunit(`${framework}.subunit`, 10_000) },
    peer: { name, command: `env PEER=1 ${command}`, shows: holdsJunit('junit.xml', 10_000) },
  };
});

export const reporterComparisons = [mocha, ...others];
