// What Wine cannot show of the code for Windows, since it has no creation times.
import { expect, test } from 'vitest';
import { quoteForCmd } from '../../shared/process/windows-command.js';
import { descendantsOf, parseProcesses } from '../../shared/process/windows-tree.js';

const ROOT = { pid: 10, began: 1000, ended: 2000 };
const pidsOf = (processes) => processes.map(({ pid }) => pid);

test.for(['latin1', 'utf16le'])('a table of processes is read in %s', (encoding) => {
  const table = [
    'CreationDate               ParentProcessId  ProcessId  ',
    '                           0                4          ',
    '20270115090000.500123+060  4                812        ',
    '20270115030001.000000-300              812       9000',
  ].join('\r\r\n');
  expect(parseProcesses(Buffer.from(table, encoding))).toEqual([
    { pid: 812, parent: 4, created: Date.parse('2027-01-15T08:00:00.500Z') },
    { pid: 9000, parent: 812, created: Date.parse('2027-01-15T08:00:01Z') },
  ]);
});

test('the children of another process with the same id are not ours', () => {
  const all = [
    { pid: 1, parent: 10, created: 500 },
    { pid: 2, parent: 3, created: 1600 },
    { pid: 3, parent: 10, created: 1500 },
    { pid: 4, parent: 3, created: 1200 },
    { pid: 5, parent: 10, created: 2500 },
  ];
  expect(pidsOf(descendantsOf(ROOT, all))).toEqual([3, 2]);
});

test('an orphan is ours if that very process was seen in the tree', () => {
  const seen = [1, 2].map((pid) => ({ pid, parent: 9, created: 1100 }));
  const all = [
    { ...seen[0] },
    { ...seen[1], created: 1900 },
    { pid: 3, parent: 1, created: 1950 },
    { pid: 4, parent: 2, created: 1950 },
  ];
  expect(pidsOf(descendantsOf(ROOT, all, seen))).toEqual([1, 3]);
});

test('an argument of a batch file stays one word of text', () => {
  const words = ['C:\\a\\b.cmd', '', 'a & b', 'say "x"', 'a b\\', '%PATH%'];
  expect(words.map(quoteForCmd)).toEqual([
    'C:\\a\\b.cmd',
    '""',
    '"a & b"',
    '"say ""x"""',
    '"a b\\\\"',
    '"%%cd:~,%PATH%%cd:~,%"',
  ]);
  expect(() => quoteForCmd('a\nb')).toThrow('line break');
});
