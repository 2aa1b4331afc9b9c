// `testwire bryton`, and `testwire <framework>` as a script.
import { expect, test } from 'vitest';
import { needs } from '../support/programs.js';
import { isAlive, Project, waitFor } from '../support/project.js';
import { readBryton } from '../support/read-bryton.js';
import { readSubunit } from '../support/read-subunit.js';
import { PASS, prints, sh } from './scripts.js';

const CART = {
  success: true,
  rows: 2,
  tags: 'mine',
  nested: [
    { success: true, name: 'empty cart' },
    { name: 'full cart', errors: [{ id: 'total', expected: 3, actual: 4 }] },
  ],
};

test.concurrent(
  'reports each script as one test, with its output and what failed in it',
  async () => {
    const project = new Project({
      'tree/db/cart': prints(CART),
      'tree/talks': sh(`echo out; echo err >&2; ${PASS}`),
    });
    const piped = await project.testwire(['bryton', 'tree', '--tag', 'nightly']);
    const { outcomes, byId } = await readSubunit(piped.bytes);
    expect(piped.code).toBe(0);
    expect(outcomes).toEqual({ 'db/cart': 'fail', talks: 'success' });
    expect(byId.talks).toMatchObject({
      tags: ['nightly'],
      text: { stdout: 'out\n', stderr: 'err\n' },
    });
    expect(byId['db/cart'].text).toEqual({
      traceback:
        '1 nested result failed:\n\nfull cart\n  total: No message was given\n    expected: 3\n    actual: 4\n',
    });

    const saved = await project.testwire([
      'bryton',
      'tree',
      '--format=bryton',
      '--out',
      'out.json',
    ]);
    expect(saved.code).toBe(1);
    expect(readBryton(project.read('out.json')).byId['db/cart']).toMatchObject({
      success: false,
      file: { path: './db/cart' },
      rows: 2,
      script_keys: { tags: 'mine' },
      errors: [{ id: 'nested-failed' }],
      nested: CART.nested,
    });
  },
);

test.concurrent('lists and selects scripts with odd names, and runs no other', async () => {
  const ids = {
    '-n': '-n',
    a: 'a',
    'a ': 'a~2',
    'bryton.__error__': 'bryton.__error__~2',
    'line\nbreak': 'line\\nbreak',
    'two  words/[1] (2)': 'two  words/[1] (2)',
    日本: '\\u65e5\\u672c',
  };
  const source = (index) => sh(`printf ${index} >> "$HOME/ran"; ${PASS}`);
  const project = new Project(Object.fromEntries(Object.keys(ids).map((x, i) => [x, source(i)])));
  const listing = await project.testwire(['bryton', '--ascii', '--list']);
  const { listed } = await readSubunit(listing.bytes);
  expect(listed).toEqual(Object.values(ids));
  expect(project.has('ran')).toBe(false);

  project.write({ ids: [...listed.slice(2), 'gone'].join('\n') });
  const { bytes, stderr } = await project.testwire(['bryton', '--ascii', '--load-list', 'ids']);
  const { outcomes } = await readSubunit(bytes);
  expect(Object.entries(outcomes)).toEqual(listed.slice(2).map((id) => [id, 'success']));
  expect(project.read('ran')).toBe('23456');
  expect(stderr).toMatch(/no test was found .*\n {2}gone/);
});

test.concurrent(
  '--timeout ends a script and its children, and --jobs gives each script a lane',
  async () => {
    const hangs = sh('sleep 600 & echo $! >> pids; wait');
    const project = new Project({ a: hangs, b: hangs, pids: '' });
    await project.testwire(['bryton', '--jobs', '2', '--timeout=1.5', '--out', 'out']);
    const { tests } = await project.subunit('out');
    expect(tests.map(({ id, outcome, lane }) => `${id} ${outcome} ${lane}`)).toEqual([
      'a fail timeout worker-0',
      'b fail timeout worker-1',
    ]);
    expect(tests[0].text.traceback).toContain('the timeout of 1.5 s');
    const pids = project.read('pids').trim().split('\n').map(Number);
    expect(pids).toHaveLength(2);
    await waitFor(() => !pids.some(isAlive));
  },
);

test.concurrent.for(['SIGINT', 'SIGKILL'])(
  '%s fails the run and leaves no script running',
  async (signal) => {
    const project = new Project({
      a: sh(PASS),
      b: sh(
        `trap 'touch cleaned; exit' TERM; sleep 600 & echo $! > pid; touch up; while :; do sleep 0.1; done`,
      ),
      c: sh(PASS),
    });
    const { child, result } = project.start(['testwire', 'bryton', '--out', 'out']);
    await waitFor(() => project.has('up') && project.read('out').includes('\x01b'));
    child.kill(signal);
    expect((await result).signal).toBe(signal);
    await waitFor(() => !isAlive(Number(project.read('pid'))));

    const { outcomes, failureText } = await project.subunit('out');
    expect(outcomes).toEqual({
      a: 'success',
      b: 'fail interrupted',
      ...(signal === 'SIGINT' && { c: 'skip not-run' }),
      'bryton.__error__': 'fail outside-test',
    });
    expect(failureText).toContain(signal);
    expect(project.has('cleaned')).toBe(signal === 'SIGINT');
  },
);

test.concurrent(
  "shows a failed script's stderr once, whether or not its error quotes it",
  async () => {
    const project = new Project({
      crashes: sh(`printf 'it broke\\nbadly\\n' >&2; exit 3`),
      fails: sh(`echo 'a warning' >&2; echo '{"success":false}'`),
    });
    const { stdout } = await project.testwire(['bryton', '--format=text']);
    expect(stdout.match(/it broke|badly|a warning/g)).toEqual(['it broke', 'badly', 'a warning']);
  },
);

test.concurrent('fails a tree without executables, and says so', async () => {
  const { code, bytes } = await new Project({ a: PASS }).testwire(['bryton', '--exit-code']);
  const { outcomes, failureText } = await readSubunit(bytes);
  expect(code).toBe(1);
  expect(outcomes).toEqual({ 'bryton.__error__': 'fail outside-test' });
  expect(failureText).toContain('No executable files were found');
});

test.concurrent.for([
  [['--jobs', '1.5'], '--jobs takes a whole number'],
  [['--timeout', '0'], '--timeout takes a number of seconds'],
  [['--job=2'], 'unknown option --job.'],
  [['a', 'b'], 'give one directory'],
  [['package.json'], 'it is not a directory'],
])('refuses %j', async ([args, message]) => {
  const { code, stderr } = await new Project().testwire(['bryton', ...args]);
  expect(stderr).toContain(message);
  expect(code).toBe(2);
});

test.concurrent('a script may run its own directory, and does not start itself again', async () => {
  const project = new Project({
    // The count keeps this test from running away if the guard breaks.
    'db/all': sh(
      `echo >> .runs; [ $(wc -l < .runs) -lt 3 ] && exec testwire bryton --format bryton`,
    ),
    'db/cart': prints(CART),
  });
  const { byId } = readBryton((await project.testwire(['bryton', '--format', 'bryton'])).stdout);
  expect(project.read('db/.runs')).toBe('\n');
  expect(byId['db/all'].nested).toMatchObject([{ id: 'cart', success: false }]);
  expect(byId['db/all'].errors[0].stack).toContain('1 nested result failed:\n\ncart > full cart\n');
});

test.concurrent(
  "a framework's run is a script within the limits of Ruby's runner",
  async (context) => {
    needs(context, 'ruby');
    const project = new Project({
      'tree/inner/suite': sh('exec testwire mocha --format bryton'),
      'tree/inner/test/a.js': `process.on('exit', () => process.stdout.write('open line'));
      (function suite(depth) {
        if (depth < 60) return describe('s', () => suite(depth + 1));
        it('é', () => { throw new Error('lone \\ud800'); });
      })(0);`,
      outer: sh('exec testwire bryton tree --format bryton'),
      // Like that runner: it wants status 0, parses in the C locale, and judges by errors alone.
      'judge.rb': `require 'json'
      def errors(node) = (node['errors'] || []) + (node['nested'] || []).flat_map { |x| errors(x) }
      result = JSON.parse(\`./outer\`.lines.grep(/\\S/).last)
      puts JSON.generate([$?.success?, result.key?('file'), errors(result).map { |x| x['id'] }])`,
    });
    const { stdout, stderr } = await project.run(['ruby', 'judge.rb'], { env: { LANG: 'C' } });
    expect(stderr).toBe('');
    expect(JSON.parse(stdout)).toEqual([true, false, ['nested-failed', 'Error']]);
  },
);
