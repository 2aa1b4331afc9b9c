// What a release has promised. Each folder here holds files that it wrote, and is never changed.
import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { Project } from '../support/project.js';
import { readSubunit } from '../support/read-subunit.js';

const SUITE = 'web.src/a.test.js.größe';
const OUTCOMES = {
  [`${SUITE}.passes`]: 'success',
  [`${SUITE}.fails`]: 'fail',
  [`${SUITE}.skips`]: 'skip',
  [`${SUITE}.is known to fail`]: 'xfail',
  [`${SUITE}.passes~2`]: 'success flaky',
  [`${SUITE}.__error__`]: 'fail outside-test',
};

const WITH_SOURCE = /^Error: boom\n\n[^]*> 3 \| +boom\(\);[^]*a\.test\.js:3:5\n$/;
const TRACEBACKS = {
  '0.1.0': 'Error: boom\n    at src/a.test.js:3:9\n',
  '0.2.0': expect.stringMatching(WITH_SOURCE),
  '0.3.0': expect.stringMatching(WITH_SOURCE),
};

const fileOf = (release, name) => path.join(import.meta.dirname, release, name);
const testwire = (...args) => new Project().testwire(args);

describe.concurrent.for(Object.entries(TRACEBACKS))('a file of %s', ([release, traceback]) => {
  const names = fs.readdirSync(fileOf(release, '.')).filter((name) => /^(run|killed)\./.test(name));

  test.for(names)('%s opens whole', async (name) => {
    const { bytes } = await testwire('convert', fileOf(release, name), '--to', 'subunit');
    const { outcomes, byId } = await readSubunit(bytes);
    const ending = name.startsWith('killed') && { 'demo.__error__': 'fail outside-test' };
    expect(outcomes).toEqual({ ...OUTCOMES, ...ending });

    const { text, files, tags } = byId[`${SUITE}.fails`];
    expect(text).toEqual({ stdout: 'said\n', traceback });
    expect([files.screenshot.toString('hex'), tags]).toEqual(['895000b3', ['unit', 'worker-0']]);
    const { start, stop } = byId[`${SUITE}.passes`];
    expect(stop - start).toBeCloseTo(12, 1);
  });
});

describe.concurrent.for(['0.2.0', '0.3.0'])('the facts of %s', (release) => {
  test.for(['run.subunit', 'run.json'])('give places, times and attempts in %s', async (name) => {
    const { stdout } = await testwire('convert', fileOf(release, name), '--to', 'junit');
    expect(stdout).toMatch(/<testsuite name="\[web\] › src\/a\.test\.js"[^>]* time="1\.5"/);
    expect(stdout).toContain('name="größe › fails" file="src/a.test.js" line="2"');
    expect(stdout).toContain('<flakyFailure message="Error: at first"');
  });

  test('say that a run without tests was the second of two shards', async () => {
    const [first, second] = ['run.subunit', 'empty.subunit'].map((name) => fileOf(release, name));
    const alone = await testwire('show', second);
    expect([alone.code, alone.stdout.trim()]).toEqual([0, 'No tests ran']);
    expect(alone.stderr).toContain('shard 1 of 2 is missing');
    const merged = await testwire('ls', first, second, '--complete');
    expect([merged.code, merged.stderr]).toEqual([0, '']);
  });
});

// In `bailed`, a flaky test stopped `jest --bail`. `selected` has that test alone, and
// `rerun` all that was left.
describe.concurrent.for(['subunit', 'json'])('the accounts of 0.3.0, as %s,', (extension) => {
  const show = (...names) =>
    testwire(
      'show',
      '--latest',
      '--complete',
      ...names.map((name) => fileOf('0.3.0', `${name}.${extension}`)),
    );

  test('say what a selection has left open', async () => {
    const { code, stdout } = await show('bailed', 'selected');
    expect([code, stdout]).toEqual([1, expect.stringContaining('jest did not reach b.test.js')]);
  });

  test('say that a rerun has settled all, in whichever order they are named', async () => {
    const { code, stdout } = await show('rerun', 'bailed');
    expect([code, stdout]).toEqual([0, expect.stringContaining('2 passed (2 tests, 1 flaky')]);
  });
});

test('the entry points export what they have promised, and no more', async () => {
  const reporter = 'default module.exports';
  const promised = {
    testwire: 'startRun',
    'testwire/node': 'default',
    'testwire/subunit': 'Decoder encode',
    'testwire/bryton':
      'addToNest assert assertEqual done errors fail get isSuccess nest refute refuteEqual ' +
      'reset runScripts set succeed toJSON trySucceed',
    ...Object.fromEntries(
      ['vitest', 'jest', 'mocha', 'karma', 'playwright'].map((x) => [`testwire/${x}`, reporter]),
    ),
  };
  const script = `for (const name of ${JSON.stringify(Object.keys(promised))}) {
    console.log(Object.keys(await import(name)).join(' '));
  }`;
  const { stdout } = await new Project({ 'list.mjs': script }).run(['node', 'list.mjs']);
  expect(stdout.trim().split('\n')).toEqual(Object.values(promised));
});
