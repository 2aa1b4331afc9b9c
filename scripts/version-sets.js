// Reads the sets of packages in test/versions/<framework>.js. A set has:
//
//   packages     what is installed, to take the place of the root install's packages
//   node         the version of Node that runs the frameworks, if not this one
//   role         'oldest' or 'newest' version of its framework, or one 'between' them
//   tests        in place of a role: the test files that the set runs, by the start of their paths.
//                Those in test/setups/ are then left out of the sets that have a role.
//   onlyInAll    true if a set with `tests` is too slow for every change
//   namePattern  the names of the tests that the set can pass, if it cannot pass them all
import { readdirSync } from 'node:fs';
import path from 'node:path';
import { checkKeys } from '../test/support/check-keys.js';

const TESTS = path.resolve(import.meta.dirname, '../test');
const KEYS = ['packages', 'node', 'role', 'tests', 'onlyInAll', 'namePattern'];
/** The longest runs come first, so that no core waits at the end. */
const ROLES = ['newest', undefined, 'oldest', 'between'];

const testFiles = readdirSync(TESTS, { recursive: true })
  .map((file) => `test/${file.replaceAll('\\', '/')}`)
  .filter((file) => file.endsWith('.test.js'));

const startingWith = (...starts) => testFiles.filter((x) => starts.some((y) => x.startsWith(y)));

function check(name, set) {
  checkKeys(`the set ${name}`, set, KEYS);
  if (!ROLES.includes(set.role) || !set.role === !set.tests) {
    throw new Error(`The set ${name} needs either tests, or the role oldest, newest or between`);
  }
  const missing = set.tests?.find((start) => startingWith(start).length === 0);
  if (missing) throw new Error(`The set ${name} names ${missing}, which is no test file`);
}

export const sets = [];
for (const file of readdirSync(path.join(TESTS, 'versions'))) {
  const { default: byName } = await import(`../test/versions/${file}`);
  for (const [name, set] of Object.entries(byName)) {
    check(name, set);
    sets.push({ name, framework: path.basename(file, '.js'), ...set });
  }
}
sets.sort((a, b) => ROLES.indexOf(a.role) - ROLES.indexOf(b.role));

export const runsInCi = ({ role, onlyInAll }) => role !== 'between' && !onlyInAll;

/** The set's test files, and how deep they go; see test/support/depth.js. */
export function planFor({ framework, role, tests }, all) {
  const [inCi, inAll] = tests || role === 'newest' ? ['deep', 'exhaustive'] : ['usual', 'deep'];
  const depth = all ? inAll : inCi;
  if (tests) return { depth, files: startingWith(...tests) };

  const claimed = startingWith(...sets.flatMap((set) => set.tests ?? []));
  const setups = startingWith(`test/setups/${framework}`).filter((x) => !claimed.includes(x));
  const files = [
    ...startingWith('test/scenarios/scenarios', 'test/command/selection'),
    ...startingWith(`test/adapters/${framework}`),
    ...(all || role === 'newest'
      ? [...startingWith('test/scenarios/').filter((x) => !x.includes('.unit.')), ...setups]
      : []),
    ...(role === 'newest' ? startingWith('test/consumers/') : []),
  ];
  return { depth, files: [...new Set(files)] };
}
