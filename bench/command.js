// What the command costs over the framework's own.
import { FRAMEWORKS, holdsSubunit, suite } from './suites.js';

const passed = (count) => `grep -Eq '(^|[^0-9])${count} (pass|of ${count})' stdout stderr`;

const overhead = Object.entries(FRAMEWORKS).map(([framework, { command }]) => ({
  name: `command: ${framework}`,
  files: () => suite(framework, { files: 1, testsEach: 1 }),
  rounds: 15,
  ours: { command: `testwire ${framework}`, shows: holdsSubunit('stdout', 1) },
  peer: { name: `\`${command}\``, command: `${command} 2> stderr`, shows: passed(1) },
}));

const wrapped = {
  name: 'command: `run` around mocha',
  files: () => suite('mocha', { files: 1, testsEach: 1 }),
  rounds: 15,
  ours: { command: 'testwire run -- mocha -R testwire/mocha', shows: holdsSubunit('stdout', 1) },
  peer: {
    name: 'no `run`',
    command: 'mocha -R testwire/mocha 2> stderr',
    shows: passed(1),
  },
};

// Karma has to load every file, since its ids name none.
const selection = Object.entries(FRAMEWORKS)
  .filter(([framework]) => framework !== 'karma')
  .map(([framework, { command }]) => ({
    name: `selection: ${framework}`,
    files: () => ({
      ...suite(framework, { files: 100, testsEach: 10 }),
      ids: 'test/50.test.js.suite 50.does thing 5',
    }),
    rounds: 15,
    ours: { command: `testwire ${framework} --load-list ids`, shows: holdsSubunit('stdout', 1) },
    peer: {
      name: 'that file',
      command: `${command} test/50.test.js 2> stderr`,
      shows: passed(10),
    },
  }));

export const commandComparisons = [...overhead, wrapped, ...selection];
