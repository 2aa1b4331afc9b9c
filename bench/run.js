// Usage: npm run bench -- [text...]   runs the cases whose names hold one of the texts.
//        npm run bench -- --list      prints the names.
// BENCH_ROUNDS sets the number of rounds. It needs GNU time, python-subunit and junitparser.
import { rmSync } from 'node:fs';
import os from 'node:os';
import { parseArgs } from 'node:util';
import { installAside } from '../scripts/install-aside.js';
import { createSandbox } from '../test/support/sandbox.js';
import { attachingComparisons } from './attaching.js';
import { commandComparisons } from './command.js';
import { compare, tableRow, TABLE_HEAD } from './compare.js';
import { historyComparisons } from './history.js';
import { junitComparisons } from './junit.js';
import { readingComparisons } from './reading.js';
import { reporterComparisons } from './reporters.js';
import { retryComparisons } from './retries.js';
import { SPLIT_HEAD, splitRow, splits } from './splitting.js';

const PEERS = { 'jest-junit': '16', 'karma-junit-reporter': '2', 'subunit-js': '0.0.2' };
const TABLES = [
  {
    head: TABLE_HEAD,
    row: (sandbox, comparison) => tableRow(comparison, compare(sandbox, comparison)),
    cases: [
      ...reporterComparisons,
      ...readingComparisons,
      ...junitComparisons,
      ...historyComparisons,
      ...commandComparisons,
      ...attachingComparisons,
      ...retryComparisons,
    ],
  },
  { head: SPLIT_HEAD, row: splitRow, cases: splits },
];

const { values, positionals: texts } = parseArgs({
  options: { list: { type: 'boolean' } },
  allowPositionals: true,
});

/** A shell would run what a name has between backticks, so they may be left out. */
const plain = (text) => text.replaceAll('`', '');
const holds = ({ name }, text) => plain(name).includes(plain(text));
const isChosen = (one) => texts.length === 0 || texts.some((text) => holds(one, text));

async function printTables() {
  const sandbox = createSandbox(await installAside('bench', PEERS));
  try {
    console.log(`${os.availableParallelism()} × ${os.cpus()[0].model}, Node ${process.version}`);
    for (const { head, row, cases } of TABLES) {
      if (cases.some(isChosen)) console.log(`\n${head}`);
      for (const one of cases.filter(isChosen)) console.log(row(sandbox, one));
    }
  } finally {
    rmSync(sandbox, { recursive: true, force: true });
  }
}

const all = TABLES.flatMap(({ cases }) => cases);
const unknown = texts.find((text) => !all.some((one) => holds(one, text)));
if (unknown) throw new Error(`No case's name holds "${unknown}". --list prints the names.`);
if (values.list) for (const { name } of all.filter(isChosen)) console.log(plain(name));
else await printTables();
