// The commands on reports that carry facts: shards, reruns and runs without tests.
import { describe, expect, test } from 'vitest';
import { Project } from '../support/project.js';
import { readSubunit } from '../support/read-subunit.js';
import { EPOCH, finished, listing, result, stream } from './streams.js';

const words = (line) => line.split(' ');
const empty = (fields) =>
  stream([
    { type: 'empty', test: { id: 'jest.__no_tests__', tags: [], start: EPOCH * 1000, ...fields } },
  ]);
const part = (index, plan = 'a') => ({ part: { index, count: 2, plan } });
const FILES = {
  none: empty(),
  one: stream(finished(result('t', 'success', part(1)))),
  two: empty(part(2)),
  other: stream(finished(result('u', 'success', part(2, 'b')))),
  red: stream(finished(result('t', 'fail', { files: { traceback: 'first error' } }))),
  list: listing('a.test.js.t'),
};

describe.concurrent('a run without tests', () => {
  test.for(['subunit', 'subunit1', 'json'])('is still one as .%s', async (extension) => {
    const script = `testwire convert red --id x --out out.${extension} && testwire show out.${extension}`;
    const { code, stdout } = await new Project(FILES).run(['sh', '-c', script]);
    expect([code, stdout.trim()]).toEqual([0, 'No tests ran']);
  });

  test('gives JUnit XML with no tests, and leaves no trace in a merge', async () => {
    const project = new Project(FILES);
    expect((await project.testwire(words('convert none --to junit'))).stdout).toContain(
      '<testsuites tests="0"',
    );
    const { bytes } = await project.testwire(words('convert none red none --to subunit'));
    expect(bytes).toEqual(FILES.red);
  });

  test('still counts as a part after a merge, also through Bryton', async () => {
    const script =
      'testwire convert one two --to bryton | testwire convert - --to subunit | testwire show --complete -';
    const { code, stdout, stderr } = await new Project(FILES).run(['sh', '-c', script]);
    expect([code, stderr]).toEqual([0, '']);
    expect(stdout).toContain(' PASS  1 passed');
  });
});

describe.concurrent('a merge', () => {
  const project = new Project(FILES);

  test.for([
    ['show one', 0, 'part 2 of 2 is missing'],
    ['show one --complete --id t$', 1, 'The run is not complete: part 2 of 2 is missing'],
    ['ls one other', 1, 'different timings'],
    ['diff red one other', 1, 'different timings'],
    ['convert one other --status success --to junit', 1, '<error message="The parts were made'],
    ['show --latest red one two --complete', 0, '1 flaky'],
    ['diff --latest one red one two', 0, 'No changes'],
    ['diff red list', 1, '1 listed but not run'],
    ['convert red --out red.txt', 2, 'the extension of red.txt names no format'],
  ])('in "%s" exits with %i', async ([args, status, message]) => {
    const { code, stdout, stderr } = await project.testwire(words(args));
    expect(stdout + stderr).toContain(message);
    expect(code).toBe(status);
  });
});

test.concurrent('--brackets braces keeps apart the ids that it makes equal', async () => {
  const titles = ['p [1]', 'p (1)', 'p {1}', 'p {1}~2', 'p (1)'];
  const project = new Project({ run: stream(finished(...titles.map((title) => result(title)))) });
  const script = 'testwire convert run --brackets braces --to subunit1';
  const { stdout } = await project.run(['sh', '-c', script]);
  expect(stdout.match(/(?<=^test: a.test.js.).*/gm)).toEqual([
    'p {1}',
    'p {1}~2',
    'p {1}~3',
    'p {1}~2~2',
    'p {1}~2',
  ]);
});

test.concurrent("subunit converts to the reporter's own Bryton file, and back", async () => {
  const project = new Project({
    'test/db/a.js': `describe('outer', function () {
      this.retries(1);
      let tries = 0;
      describe('inner é', () => { it('is flaky', () => { if (!tries++) throw new Error('once'); }); });
      it('fails', () => require('assert').deepEqual([1], [2]));
      it.skip('waits');
      after(() => { throw new TypeError('in a hook'); });
    });`,
  });
  const script = `mocha --recursive -R testwire/mocha -O brytonFile=own.json,outputFile=own.subunit,prefix=pkg
    testwire convert own.subunit --out converted.json && testwire convert own.json --out back.subunit`;
  await project.run(['sh', '-c', script]);
  const [own, converted] = ['own.json', 'converted.json'].map((x) => JSON.parse(project.read(x)));
  expect(own.run_stats).toMatchObject({ total_tests: 4, total_fail: 2 });
  expect([converted.run_stats, converted.nested]).toEqual([own.run_stats, own.nested]);

  const [first, back] = await Promise.all(
    ['own', 'back'].map((x) => readSubunit(project.bytes(`${x}.subunit`))),
  );
  expect(first.byId['pkg.test/db/a.js.outer.inner é.is flaky'].facts.attempts).toHaveLength(1);
  expect(back.byId).toEqual(first.byId);
});
