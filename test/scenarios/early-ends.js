// Runs that stop before their last test.
const OUTSIDE = 'fail outside-test';

function middleTest(body) {
  return `it('first', () => {}); it('second', ${body}); it('third', () => {});`;
}

const diedInSecond = {
  'a.test.js.first': 'success',
  'a.test.js.second': 'fail interrupted',
  'a.test.js.third': 'skip not-run',
  RUN: OUTSIDE,
};

/** Says that it is running, once the reporter has had time to hear of it, and then hangs. */
export const HANGS = `async () => {
  await new Promise((resolve) => setTimeout(resolve, 500));
  if (typeof process === 'undefined') console.log('READY');
  else process.getBuiltinModule('node:fs').writeFileSync('ready', String(process.pid));
  await new Promise((resolve) => setTimeout(resolve, 50000));
}`;

function signalled(signal) {
  return {
    files: ({ beforeHanging = '' }) => ({ 'a.test.js': beforeHanging + middleTest(HANGS) }),
    signal,
    outcomes: diedInSecond,
    cause: signal,
    wrapped: true,
  };
}

export const earlyEnds = {
  'the run bails': {
    files: { 'a.test.js': middleTest(`() => { throw new Error('bail ' + 'here'); }`) },
    settings: { bail: true },
    outcomes: {
      'a.test.js.first': 'success',
      'a.test.js.second': 'fail',
      'a.test.js.third': 'skip not-run',
    },
    cause: 'bail here',
    wrapped: true,
  },
  'a test calls process.exit(0)': {
    files: { 'a.test.js': middleTest('() => process.exit(0)') },
    outcomes: diedInSecond,
    cause: /process\.exit/,
    dies: true,
    command: true,
    wrapped: true,
  },
  'a worker is killed': {
    files: ({ beforeHanging = '' }) => ({
      'a.test.js':
        beforeHanging +
        middleTest(`async () => {
        await new Promise((resolve) => setTimeout(resolve, 500));
        process.kill(process.pid, 'SIGKILL');
        await new Promise(() => {});
      }`),
      'b.test.js': `it('other', () => {});`,
    }),
    settings: { workers: 2 },
    outcomes: { ...diedInSecond, 'b.test.js.other': 'success' },
    cause: /worker/i,
    wrapped: true,
  },
  'the run gets SIGINT': { ...signalled('SIGINT'), sample: true },
  'the run gets SIGTERM': signalled('SIGTERM'),
};
