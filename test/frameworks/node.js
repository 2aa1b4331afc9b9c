const cannot = (impossible) => ({ impossible });

const OUTSIDE = 'fail outside-test';
const FILE = 'a.test.js.__error__';
const WORDS = 'describe, it, before: beforeAll, after: afterAll, beforeEach, afterEach';

const variableFor = (option) => `TESTWIRE_${option.replace(/[A-Z]/g, '_$&').toUpperCase()}`;

// Node fails each test that a hook of its own fails for.
const eachHookFails = {
  outcomes: {
    'a.test.js.s.one': 'fail',
    'a.test.js.s.skipped': 'skip',
    'a.test.js.s.inner.two': 'fail',
    'a.test.js.t.three': 'success',
  },
  counts: true,
};

export default {
  name: 'node',
  reporterOnly: true,
  command: ['node', '--env-file=.env', '--test'],
  testFile: (source) => `const { ${WORDS} } = require('node:test'); ${source}`,
  // A signal to the group may end the file's process before the runner hears of it, and Node then
  // fails the file and not the run. This process waits for the runner to go first.
  beforeHanging: `for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => process.stdin.on('end', process.exit).resume());`,
  declarations: { todo: `it.todo('todo', () => { throw new Error('not yet'); });` },

  config(settings, options) {
    const variables = Object.entries(options ? new Function(`return ${options}`)() : {})
      .map(([option, value]) => `${variableFor(option)}="${value}"`)
      .concat(`NODE_OPTIONS=--test-reporter=${options ? 'testwire/node' : 'tap'}`);
    return { '.env': variables.join('\n') };
  },

  ownCounts(project, { stdout }) {
    const count = (name) => Number(new RegExp(`^# ${name} (\\d+)$`, 'm').exec(stdout)[1]);
    return {
      passed: count('pass'),
      failed: count('fail') + count('cancelled'),
      skipped: count('skipped') + count('todo'),
    };
  },

  differences: {
    // One variable holds all tags.
    'tests pass and skip': { env: { TESTWIRE_TAGS: 'nightly run,x,y', TESTWIRE_BUILD_ID: '42' } },
    'tests are retried': cannot('Node retries nothing within a run'),
    'a test times out': {
      files: {
        'a.test.js': `it('hangs', { timeout: 100 }, () => new Promise((go) => setTimeout(go, 200)));
          it('next', () => {});`,
      },
      cause: /100ms[^]*> 1 \|/,
    },
    'an environment fails': cannot('Node has no environments'),
    'global setup fails': cannot('Node 24 runs it before it loads reporters'),
    'no tests are found': cannot('Node passes such a run'),
    'a before-each hook fails': eachHookFails,
    'an after-each hook fails': eachHookFails,
    // Node 22 prints this failure, and then exits with 0.
    'an after-all hook fails': { dies: true },
    'done is called twice': {
      outcomes: { 'a.test.js.s.twice': 'success', 'a.test.js.s.waits': 'success', [FILE]: OUTSIDE },
      cause: /callback invoked multiple times/,
      files: {
        'a.test.js': `describe('s', () => {
          it('twice', (t, done) => { done(); setTimeout(done, 20); });
          it('waits', () => new Promise((resolve) => setTimeout(resolve, 200)));
        });`,
      },
    },
    'the last test fails after it passed': {
      outcomes: { 'a.test.js.passes': 'success', [FILE]: OUTSIDE },
    },
    'a coverage threshold is missed': cannot(
      'Node 20 has none, and adapters/node tests the others',
    ),
    'a snapshot is obsolete': cannot('Node does not look for obsolete snapshots'),
    'a flaky test is forbidden': cannot('only Playwright has the setting'),
    'a test leaves fakes and stubs behind': cannot('Node needs the stdout that the test stubs'),
    'the run bails': cannot('Node cannot bail'),
    // The process takes its events with it.
    'a test calls process.exit(0)': {
      files: { 'a.test.js': `\nit('first', () => {}); it('second', () => process.exit(0));` },
      outcomes: { [FILE]: OUTSIDE },
    },
    'a worker is killed': {
      outcomes: {
        'a.test.js.first': 'success',
        'a.test.js.second': 'fail interrupted',
        'a.test.js.third': 'skip not-run',
        [FILE]: OUTSIDE,
        'b.test.js.other': 'success',
      },
      cause: /SIGKILL/,
    },
  },
};
