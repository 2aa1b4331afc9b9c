// One flaky test, settled by `--retries 1` and by running the whole suite again.
import { FRAMEWORKS, ONE_WORKER } from './suites.js';

const FILES = 24;
/** Fails on every other call, so that each round starts with a failure. */
const FLAKY = `
  const fs = process.getBuiltinModule('fs');
  if (fs.existsSync('failed')) return fs.rmSync('failed');
  fs.writeFileSync('failed', '');
  throw new Error('not yet');`;

function files(framework) {
  const { config, preamble = '' } = FRAMEWORKS[framework];
  const sources = Array.from({ length: FILES }, (_, n) => [
    `test/${n}.test.js`,
    `${preamble}
    it('waits ${n}', () => new Promise((resolve) => setTimeout(resolve, 100)));
    it('works ${n}', () => { ${n === 12 ? FLAKY : ''} });`,
  ]);
  return { ...config(), ...Object.fromEntries(sources) };
}

// A test in Karma's page has no file in which to remember its last call.
export const retryComparisons = ['vitest', 'jest', 'mocha', 'playwright'].map((framework) => {
  const command = `${FRAMEWORKS[framework].command} ${ONE_WORKER[framework]}`;
  return {
    name: `retries: ${framework}`,
    files: () => files(framework),
    rounds: 3,
    ours: {
      command: `testwire run --retries 1 --out out.subunit -- ${command}`,
      shows: `testwire show out.subunit | grep -q '1 flaky'`,
    },
    peer: {
      name: 'two runs',
      command: `sh -c 'exec 2>&1; ! ${command} && ${command}'`,
      shows: `grep -Eq '(^|[^0-9])${2 * FILES} pass' stdout`,
    },
  };
});
