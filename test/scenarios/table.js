// The situations that every framework is put through. A row has:
//
//   files     test files by name, or a function of the framework's profile
//   settings  for the framework, and `options` for our reporter; `args` and `env` for the command
//   signal    sent once a test has printed READY or made the file `ready`
//   sparesWorkers  true if the signal goes to the main process, and not to its whole group
//   outcomes  every id in the report, with its status and the tags that qualify it
//   cause     what the failures' text must hold
//   counts    true if the outcomes must add up to the framework's own counts
//   dies      true if the report must fail whatever the exit code is
//   command   true if `testwire <framework>` must report the same
//   killedOutright  true if the process gets no chance to write its Bryton results
//   commandOutcomes  where the command knows more than the plain reporter
//   wrapped   true if the row also runs under `testwire run`, which must report the same
//   sample    true if `npm test` runs the row on every framework; see `isSampled`
//   check     further assertions, given { report, bryton, result, framework, project, id }
//
// Where a framework behaves otherwise, its profile in ../frameworks says how.
import assert from 'node:assert';
import { checkKeys } from '../support/check-keys.js';
import { earlyEnds } from './early-ends.js';
import { failuresOutsideTests } from './outside-tests.js';
import { results } from './results.js';
import { surroundings } from './surroundings.js';

const ROW_KEYS = [
  ...['files', 'settings', 'options', 'args', 'env', 'signal', 'sparesWorkers'],
  ...['outcomes', 'cause', 'counts', 'dies', 'command', 'killedOutright', 'commandOutcomes'],
  ...['wrapped', 'sample', 'check'],
];

const entries = [results, failuresOutsideTests, earlyEnds, surroundings].flatMap(Object.entries);
const scenarios = Object.fromEntries(entries);
assert.equal(Object.keys(scenarios).length, entries.length, 'no two scenarios share a name');

/** The `[name, row]` of each scenario as it is in one framework, the impossible ones included. */
export function rowsFor({ name: framework, differences }) {
  checkKeys(`the differences of ${framework}`, differences, Object.keys(scenarios));
  return entries.map(([name, common]) => {
    const row = { ...common, ...differences[name] };
    checkKeys(`"${name}" for ${framework}`, row, [...ROW_KEYS, 'impossible']);
    return [name, row];
  });
}
