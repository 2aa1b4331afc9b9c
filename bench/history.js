// `testwire history` on many reports.

// In each run, another test in a hundred fails, so that in the end every test has a history.
const WRITE = `
  import { mkdirSync, writeFileSync } from 'node:fs';
  import { encode } from 'testwire/subunit';
  mkdirSync('runs', { recursive: true });
  const traceback = { name: 'traceback', bytes: Buffer.from('Error: no\\n' + '    at a.js:1:1\\n'.repeat(100)) };
  for (let run = 0; run < 200; run++) {
    const packets = [];
    for (let n = 0; n < 10000; n++) {
      const [file, titles] = ['test/' + (n >> 7) + '.test.js', ['suite ' + (n >> 4), 'does thing ' + n]];
      const testId = [file, ...titles].join('.');
      const timestamp = { seconds: 1.8e9 + run * 3600, nanoseconds: n * 9e4 };
      const mimeType = 'x-testwire/1;' + JSON.stringify({ file, titles, line: 3 });
      const fails = (n + run) % 100 === 0;
      packets.push(encode({ status: 'inprogress', testId, timestamp }));
      if (fails) packets.push(encode({ testId, mimeType: 'text/plain;charset=utf8', file: traceback }));
      packets.push(encode({ status: fails ? 'fail' : 'success', testId, timestamp, mimeType, tags: ['worker-0'] }));
    }
    writeFileSync('runs/' + String(run).padStart(3, '0'), Buffer.concat(packets));
  }`;

const history = (files, troubled, runs) => ({
  command: `testwire history ${files}`,
  shows: `grep -q '^${troubled} failed or were flaky (10000 tests, ${runs} runs)' stdout`,
});

export const historyComparisons = [
  {
    name: 'reading: `history`, 200 reports of 10,000 tests',
    files: () => ({ 'write.mjs': WRITE }),
    prepare: 'node write.mjs',
    rounds: 3,
    ours: history('runs/*', 10_000, 200),
    peer: { name: '20', ...history('runs/0[01]*', 2000, 20) },
  },
];
