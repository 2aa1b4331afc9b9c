// Runs the tests against each set of packages in test/versions/, which it installs in .versions/.
// A set has `packages`, and perhaps `likeRoot` or a `namePattern` for the tests that it can pass.
// Usage: npm run test:versions -- [set or framework...] [-- arguments for Vitest]
import { spawnSync } from 'node:child_process';
import { readdirSync, rmSync } from 'node:fs';
import path from 'node:path';
import { installAside } from './install-aside.js';

process.chdir(path.dirname(import.meta.dirname));
const args = process.argv.slice(2);
const vitestArgs = args.includes('--') ? args.splice(args.indexOf('--')).slice(1) : undefined;

async function readSets() {
  const sets = [];
  for (const file of readdirSync('test/versions')) {
    const framework = path.basename(file, '.js');
    const { default: byName } = await import(`../test/versions/${file}`);
    for (const [name, set] of Object.entries(byName)) sets.push({ name, framework, ...set });
  }
  return sets;
}

/** On the versions of the root install, `npm test` has covered selection and the adapter. */
function testsOf({ framework, likeRoot, namePattern }) {
  return [
    'test/scenarios/',
    `test/setups/${framework}`,
    ...(likeRoot
      ? ['test/consumers/testr.test']
      : ['test/command/selection', `test/adapters/${framework}`]),
    ...(namePattern ? [`--testNamePattern=${namePattern}`] : []),
  ];
}

const reportOf = ({ name }) => path.resolve('.versions', `${name}.subunit`);

function passes(set) {
  const { name, framework, packages, likeRoot } = set;
  console.log(`\n${name}: ${JSON.stringify(packages)}`);
  const modules = installAside(name, packages);
  rmSync(reportOf(set), { force: true });
  const env = {
    ...process.env,
    TESTWIRE_OUTPUT_FILE: reportOf(set),
    TESTWIRE_TEST_FRAMEWORK: framework,
    TESTWIRE_TEST_MODULES: modules,
    TESTWIRE_TEST_NODE_DIR: packages.node ? path.join(modules, 'node/bin') : '',
    TESTWIRE_TEST_KILLS: likeRoot ? '100' : '5',
  };
  const reporters = ['--reporter=default', '--reporter=./dist/vitest.js'];
  const tests = vitestArgs ?? testsOf(set);
  const vitest = ['node_modules/vitest/vitest.mjs', 'run', ...reporters, ...tests];
  return spawnSync(process.execPath, vitest, { env, stdio: 'inherit' }).status === 0;
}

/** The log is thousands of lines long, so its end says again what failed. */
function repeatFailures(set) {
  console.log(`\n${set.name} failed:`);
  const show = ['dist/cli-bin.js', 'show', '--status=fail', reportOf(set)];
  spawnSync(process.execPath, show, { stdio: 'inherit' });
}

const sets = await readSets();
const matches = (set, word) => set.name === word || set.framework === word;
const unknown = args.filter((word) => !sets.some((set) => matches(set, word)));
if (unknown.length > 0) {
  console.error(`No set is called ${unknown[0]}. There are: ${sets.map((x) => x.name).join(' ')}`);
  process.exit(2);
}

const chosen = sets.filter((set) => args.length === 0 || args.some((word) => matches(set, word)));
const failed = chosen.filter((set) => !passes(set));
failed.forEach(repeatFailures);
const names = failed.map(({ name }) => name);
console.log(`\nSets: ${chosen.length - failed.length} passed, ${failed.length} failed`, ...names);
process.exitCode = failed.length > 0 ? 1 : 0;
