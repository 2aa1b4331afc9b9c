// Usage: npm run bench -- [word...]   runs the comparisons whose names hold one of the words.
// BENCH_ROUNDS sets the number of rounds. It needs GNU time, and python-subunit for its peers.
import { rmSync } from 'node:fs';
import os from 'node:os';
import { installAside } from '../scripts/install-aside.js';
import { createSandbox } from '../test/support/sandbox.js';
import { attachingComparisons } from './attaching.js';
import { commandComparisons } from './command.js';
import { compare, tableRow, TABLE_HEAD } from './compare.js';
import { readingComparisons } from './reading.js';
import { reporterComparisons } from './reporters.js';
import { SPLIT_HEAD, splits } from './splitting.js';

const PEERS = { 'jest-junit': '16', 'karma-junit-reporter': '2', 'subunit-js': '0.0.2' };

const words = process.argv.slice(2);
const isChosen = ({ name }) => words.length === 0 || words.some((word) => name.includes(word));
const chosen = [
  ...reporterComparisons,
  ...readingComparisons,
  ...commandComparisons,
  ...attachingComparisons,
].filter(isChosen);
const chosenSplits = splits.filter(isChosen);
if (chosen.length + chosenSplits.length === 0)
  throw new Error(`No comparison's name holds ${words.join(' or ')}`);

const sandbox = createSandbox(await installAside('bench', PEERS));
try {
  console.log(`${os.availableParallelism()} × ${os.cpus()[0].model}, Node ${process.version}\n`);
  if (chosen.length > 0) console.log(TABLE_HEAD);
  for (const comparison of chosen) console.log(tableRow(comparison, compare(sandbox, comparison)));
  if (chosenSplits.length > 0) console.log(`\n${SPLIT_HEAD}`);
  for (const split of chosenSplits) console.log(split.row(sandbox));
} finally {
  rmSync(sandbox, { recursive: true, force: true });
}
