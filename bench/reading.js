// The codec and the reading commands.
import { holdsJunit, holdsSubunit } from './suites.js';

// Two packets a test. With REPORT set, they carry the facts that a reporter's do, and one test in
// `failEvery` fails with a traceback. With a `step`, only each such test is written, as in a rerun.
const WRITE_OURS = `
  import { openSync, writeSync } from 'node:fs';
  import { encode } from 'testwire/subunit';
  const [file, tests, failEvery = 100, step = 1] = process.argv.slice(2);
  const fd = openSync(file, 'w');
  const traceback = { name: 'traceback', bytes: Buffer.from('Error: no\\n    at a.js:1:1\\n'.repeat(5)) };
  const factsOf = (n, fails) => {
    const file = 'test/' + (n >> 7) + '.test.js';
    return 'x-testwire/1;' + JSON.stringify({
      file,
      titles: ['suite ' + (n >> 4), 'does thing ' + n],
      line: 3 + (n & 127) * 4,
      errors: fails ? [{ id: 'Error', message: [7, 2], file, line: 1 }] : undefined,
      timings: (n & 127) === 127 ? [{ file, duration: 130 }] : undefined,
    });
  };
  let batch = [];
  for (let n = 0; n < tests; n += Number(step)) {
    const testId = 'test/' + (n >> 7) + '.test.js.suite ' + (n >> 4) + '.does thing ' + n;
    const timestamp = { seconds: 1.8e9 + (n >> 10), nanoseconds: (n & 1023) * 9e5 };
    const fails = process.env.REPORT && n % failEvery === 0;
    const mimeType = process.env.REPORT && factsOf(n, fails);
    batch.push(encode({ status: 'inprogress', testId, timestamp }));
    if (fails) batch.push(encode({ testId, mimeType: 'text/plain;charset=utf8', file: traceback }));
    batch.push(encode({ status: fails ? 'fail' : 'success', testId, timestamp, mimeType, tags: ['worker-0'] }));
    if (batch.length < 500 && n < tests - step) continue;
    writeSync(fd, Buffer.concat(batch));
    batch = [];
  }`;

const WRITE_PEER = `
  const stream = new (require('subunit-js').ObjectToSubunitStream)();
  stream.pipe(require('node:fs').createWriteStream('out'));
  for (let n = 0; n < 100000; n++) {
    const testId = 'test/' + (n >> 7) + '.test.js.suite ' + (n >> 4) + '.does thing ' + n;
    const timestamp = new Date(1.8e12 + n);
    stream.write({ status: 'inprogress', testId, timestamp, flags: { runnable: true } });
    stream.write({ status: 'success', testId, timestamp, tags: ['worker-0'], flags: { runnable: true } });
  }
  stream.end();`;

const files = () => ({ 'ours.mjs': WRITE_OURS, 'peer.cjs': WRITE_PEER });
const write = (name, tests) => `REPORT=1 node ours.mjs ${name} ${tests}`;
const small = { files, prepare: write('small', 100_000), rounds: 5 };
const large = { ...small, prepare: `${small.prepare} && ${write('large', 1_000_000)}`, rounds: 3 };

const READERS = {
  show: (file, tests) => ({
    command: `testwire show ${file}`,
    status: 1,
    shows: `tr -d , < stdout | grep -q '${tests * 0.99} passed'`,
  }),
  ls: (file, tests) => ({
    command: `testwire ls ${file}`,
    shows: `test $(wc -l < stdout) = ${tests}`,
  }),
  'convert --to junit': (file, tests) => ({
    command: `testwire convert ${file} --to junit`,
    shows: holdsJunit('stdout', tests),
  }),
  'convert --to bryton': (file, tests) => ({
    command: `testwire convert ${file} --to bryton`,
    shows: `test $(grep -o '"result":' stdout | wc -l) = ${tests}`,
  }),
  diff: (file, tests) => ({
    command: `testwire diff ${file} ${file}`,
    shows: `grep -q 'No changes, ${tests / 100} still failing' stdout`,
  }),
};

export const readingComparisons = [
  {
    name: 'encoding: 200,000 packets to a file',
    files,
    ours: { command: 'node ours.mjs out 100000', shows: holdsSubunit('out', 100_000) },
    peer: { name: '`subunit-js`', command: 'node peer.cjs', shows: holdsSubunit('out', 100_000) },
  },
  {
    name: 'reading: `show`, 100,000 tests',
    ...small,
    ours: READERS.show('small', 100_000),
    peer: {
      name: '`subunit-stats`',
      command: 'subunit-stats < small',
      status: 1,
      shows: 'grep -q 99000 stdout',
    },
  },
  {
    name: 'reading: `convert --to junit`, 100,000 tests',
    ...small,
    ours: READERS['convert --to junit']('small', 100_000),
    peer: {
      name: '`subunit2junitxml`',
      command: 'subunit2junitxml < small',
      status: 1,
      shows: holdsJunit('stdout', 100_000),
    },
  },
  ...Object.entries(READERS).map(([name, reader]) => ({
    name: `reading: \`${name}\`, 1,000,000 tests`,
    ...large,
    ours: reader('large', 1_000_000),
    peer: { name: '100,000', ...reader('small', 100_000) },
  })),
  {
    name: 'reading: `show --latest`, 1,000,000 tests and a rerun of 100,000',
    files,
    // A tenth of the tests fail, and pass in the rerun.
    prepare: `${write('first', 1_000_000)} 10 && ${write('rerun', 1_000_000)} 0 10`,
    rounds: 3,
    ours: {
      command: 'testwire show --latest first rerun',
      shows: `tr -d , < stdout | grep -q '100000 flaky'`,
    },
    peer: {
      name: '`show`',
      command: 'testwire show first',
      status: 1,
      shows: `tr -d , < stdout | grep -q '900000 passed'`,
    },
  },
];
