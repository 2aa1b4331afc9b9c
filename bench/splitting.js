// How long the slowest of four machines takes, with --split and with the framework's own shards.
// No split can beat the mean of its parts, so each is measured against that.
import { execSync } from 'node:child_process';
import { createProject, measure } from './compare.js';
import { FRAMEWORKS, holdsSubunit, ONE_WORKER } from './suites.js';

const COUNT = 4;
/** Milliseconds: a few long files and many short ones. */
const LENGTHS = Array.from({ length: 24 }, (_, n) => Math.round(3000 * 0.85 ** ((n * 7) % 24)));
const WAIT = 'const wait = (ms) => () => new Promise((resolve) => setTimeout(resolve, ms));';

function unevenFiles(framework) {
  const { config, preamble = '' } = FRAMEWORKS[framework];
  const hook = { mocha: 'before', playwright: 'it.beforeAll' }[framework] ?? 'beforeAll';
  // Every third file spends its time in a hook.
  const sources = LENGTHS.map((length, n) => [
    `test/${n}.test.js`,
    `${preamble}
    describe('suite ${n}', () => {
      ${WAIT}
      ${hook}(wait(${n % 3 ? 0 : length}));
      it('waits', wait(${n % 3 ? length : 0}));
    });`,
  ]);
  return { ...config(), ...Object.fromEntries(sources) };
}

function oneLargeFile() {
  const sources = [16, 1, 1, 1, 1].map((tests, n) => [
    `test/${n}.test.js`,
    `${FRAMEWORKS.playwright.preamble}
    ${WAIT}
    for (let n = 0; n < ${tests}; n++) it('waits ' + n, wait(1000));`,
  ]);
  const config = 'module.exports = { fullyParallel: true };';
  return { 'playwright.config.cjs': config, ...Object.fromEntries(sources) };
}

function slowestOf(project, commandFor) {
  const times = Array.from({ length: COUNT }, (_, n) => {
    return measure(project, { command: commandFor(n + 1) }).wall;
  });
  const mean = times.reduce((a, b) => a + b) / COUNT;
  return `${Math.max(...times).toFixed(2)} s, ${(Math.max(...times) / mean).toFixed(2)}×`;
}

export const SPLIT_HEAD = `| Work | Slowest part | Slowest shard |
| --- | --- | --- |`;

export function splitRow(sandbox, { name, framework, files, tests, untimed }) {
  const project = createProject(sandbox, files());
  const args = ONE_WORKER[framework];
  const ours = `testwire ${framework} ${args}`;
  if (!untimed) measure(project, { command: `${ours} --out all.subunit` });
  const timings = untimed ? '' : '--timings all.subunit';
  const parts = slowestOf(
    project,
    (n) => `${ours} --split ${n}/${COUNT} ${timings} --out part-${n}.subunit`,
  );
  execSync(holdsSubunit('part-*.subunit', tests), project);
  const shards = ['mocha', 'karma'].includes(framework)
    ? '–'
    : slowestOf(project, (n) => `${FRAMEWORKS[framework].command} ${args} --shard=${n}/${COUNT}`);
  return `| ${name} | ${parts} | ${shards} |`;
}

const fullyParallel = { framework: 'playwright', files: oneLargeFile, tests: 20 };

export const splits = [
  ...Object.keys(ONE_WORKER).map((framework) => ({
    name: `split: ${framework}`,
    framework,
    files: () => unevenFiles(framework),
    tests: LENGTHS.length,
  })),
  { name: 'split: `fullyParallel`, with timings', ...fullyParallel },
  { name: 'split: `fullyParallel`, without timings', ...fullyParallel, untimed: true },
];
