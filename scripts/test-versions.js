// Runs the tests against the sets of packages in test/versions/, which it installs in .versions/.
// Usage: npm run test:versions -- [all] [install] [set or framework...] [-- arguments for Vitest]
//
// It takes each framework's oldest and newest version. `all` adds the versions between them and the
// heaviest tests, and `install` stops before the tests.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { availableParallelism, tmpdir } from 'node:os';
import path from 'node:path';
import { installAside, installNode } from './install-aside.js';
import { planFor, runsInCi, sets } from './version-sets.js';

process.chdir(path.dirname(import.meta.dirname));
const args = process.argv.slice(2);
const vitestArgs = args.includes('--') ? args.splice(args.indexOf('--')).slice(1) : undefined;
const all = args.includes('all');
const words = args.filter((word) => word !== 'all' && word !== 'install');

const unknown = words.find((word) => !sets.some((x) => x.name === word || x.framework === word));
if (unknown) {
  console.error(`No set is called ${unknown}. There are: ${sets.map((x) => x.name).join(' ')}`);
  process.exit(2);
}
const chosen = sets.filter(
  (set) =>
    words.includes(set.name) ||
    ((words.length === 0 || words.includes(set.framework)) && (all || runsInCi(set))),
);

// Several sets side by side keep the cores busier than one, which ends on its longest file.
const sideBySide = chosen.length > 1;
const reports = mkdtempSync(path.join(tmpdir(), 'tw-versions-'));
const reportOf = ({ name }) => path.join(reports, `${name}.subunit`);

async function install({ name, packages, node }) {
  const [modules, nodeDir] = await Promise.all([
    packages ? installAside(name, packages) : path.resolve('node_modules'),
    node ? installNode(node) : '',
  ]);
  return { TESTWIRE_TEST_MODULES: modules, TESTWIRE_TEST_NODE_DIR: nodeDir };
}

async function runTests(set, installed) {
  const { files, depth } = planFor(set, all);
  const vitest = [
    ...[
      'node_modules/vitest/vitest.mjs',
      'run',
      '--reporter=default',
      '--reporter=./dist/vitest.js',
    ],
    ...(sideBySide ? ['--maxWorkers=1'] : []),
    ...(vitestArgs ?? files),
    ...(set.namePattern && !vitestArgs ? [`--testNamePattern=${set.namePattern}`] : []),
  ];
  const env = {
    TESTWIRE_TEST_DEPTH: depth,
    ...process.env,
    ...installed,
    TESTWIRE_OUTPUT_FILE: reportOf(set),
    TESTWIRE_TEST_FRAMEWORK: set.framework,
  };
  const child = spawn(process.execPath, vitest, { env, stdio: sideBySide ? 'pipe' : 'inherit' });
  const output = [];
  for (const stream of [child.stdout, child.stderr]) stream?.on('data', (x) => output.push(x));
  const [code] = await once(child, 'close');
  return { passed: code === 0, log: Buffer.concat(output).toString() };
}

async function runSet(set) {
  const began = Date.now();
  const { passed, log } = await install(set)
    .then((installed) => (args.includes('install') ? { passed: true } : runTests(set, installed)))
    .catch((error) => ({ passed: false, log: error.message }));
  const seconds = Math.round((Date.now() - began) / 1000);
  const summary = `${set.name} ${passed ? 'passed' : 'FAILED'} in ${seconds} s`;
  const node = set.node ? `, on Node ${set.node}` : '';
  console.log(`\n${summary}, with ${JSON.stringify(set.packages ?? {})}${node}\n${log ?? ''}`);
  return { set, passed, summary };
}

/** The log is thousands of lines long, so its end says again what failed. */
function repeatFailures({ set }) {
  console.log(`\n${set.name} failed:`);
  const show = ['dist/cli-bin.js', 'show', '--status=fail', reportOf(set)];
  spawnSync(process.execPath, show, { stdio: 'inherit' });
}

const waiting = [...chosen];
const results = [];
async function work() {
  while (waiting.length > 0) results.push(await runSet(waiting.shift()));
}
await Promise.all(Array.from({ length: availableParallelism() }, work));

const failed = results.filter(({ passed }) => !passed);
failed.forEach(repeatFailures);
rmSync(reports, { recursive: true });
console.log(`\n${results.map(({ summary }) => summary).join('\n')}`);
console.log(`Sets: ${results.length - failed.length} passed, ${failed.length} failed`);
process.exitCode = failed.length > 0 ? 1 : 0;
