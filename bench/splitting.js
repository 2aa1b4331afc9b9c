// How long the slowest of four machines takes, with --split and with the framework's own shards.
// No split can beat the mean of its parts, so each is measured against that.
import { execSync } from 'node:child_process';
import { createProject, measure } from './compare.js';
import { FRAMEWORKS, holdsSubunit } from './suites.js';

const COUNT = 4;
/** Milliseconds: a few long files and many short ones. */
const LENGTHS = Array.from({ length: 24 }, (_, n) => Math.round(3000 * 0.85 ** ((n * 7) % 24)));

/** One worker to a machine, so that a part takes the sum of its files. */
const ARGUMENTS = {
  vitest: '--maxWorkers=1',
  jest: '--runInBand',
  mocha: '--timeout=9000',
  playwright: '--workers=1',
  karma: '',
};

function files(framework) {
  const { config, preamble = '' } = FRAMEWORKS[framework];
  const hook = { mocha: 'before', playwright: 'it.beforeAll' }[framework] ?? 'beforeAll';
  // Every third file spends its time in a hook.
  const sources = LENGTHS.map((length, n) => [
    `test/${n}.test.js`,
    `${preamble}
    describe('suite ${n}', () => {
      const wait = (ms) => () => new Promise((resolve) => setTimeout(resolve, ms));
      ${hook}(wait(${n % 3 ? 0 : length}));
      it('waits', wait(${n % 3 ? length : 0}));
    });`,
  ]);
  return { ...config(), ...Object.fromEntries(sources) };
}

function slowestOf(project, commandFor) {
  const times = Array.from({ length: COUNT }, (_, n) => {
    return measure(project, { command: commandFor(n + 1) }).wall;
  });
  const mean = times.reduce((a, b) => a + b) / COUNT;
  return `${Math.max(...times).toFixed(2)} s, ${(Math.max(...times) / mean).toFixed(2)}×`;
}

export const SPLIT_HEAD = `| Work | Slowest part, against the mean | Slowest shard, against the mean |
| --- | --- | --- |`;

export const splits = Object.entries(ARGUMENTS).map(([framework, args]) => ({
  name: `split: ${framework}, 24 uneven files`,
  row(sandbox) {
    const project = createProject(sandbox, files(framework));
    const ours = `testwire ${framework} ${args}`;
    measure(project, { command: `${ours} --out all.subunit` });
    const parts = slowestOf(
      project,
      (n) => `${ours} --split ${n}/${COUNT} --timings all.subunit --out part-${n}.subunit`,
    );
    execSync(holdsSubunit('part-*.subunit', LENGTHS.length), project);
    const shards = ['mocha', 'karma'].includes(framework)
      ? '–'
      : slowestOf(project, (n) => `${FRAMEWORKS[framework].command} ${args} --shard=${n}/${COUNT}`);
    return `| ${this.name} | ${parts} | ${shards} |`;
  },
}));
