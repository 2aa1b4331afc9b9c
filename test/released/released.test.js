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

describe.concurrent('a file of 0.1.0', () => {
  const folder = path.join(import.meta.dirname, '0.1.0');

  test.for(fs.readdirSync(folder))('%s opens whole', async (name) => {
    const args = ['convert', path.join(folder, name), '--to', 'subunit'];
    const { outcomes, byId } = await readSubunit((await new Project().testwire(args)).bytes);
    const ending = name.startsWith('killed') && { 'demo.__error__': 'fail outside-test' };
    expect(outcomes).toEqual({ ...OUTCOMES, ...ending });

    const { text, files, tags } = byId[`${SUITE}.fails`];
    expect(text).toEqual({
      stdout: 'said\n',
      traceback: 'Error: boom\n    at src/a.test.js:3:9\n',
    });
    expect([files.screenshot.toString('hex'), tags]).toEqual(['895000b3', ['unit', 'worker-0']]);
    const { start, stop } = byId[`${SUITE}.passes`];
    expect(stop - start).toBeCloseTo(12, 1);
  });
});

test('the entry points export what they have promised, and no more', async () => {
  const reporter = 'default module.exports';
  const promised = {
    testwire: 'startRun',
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
