// The programs that read subunit, on the file of each reporter.
import { beforeAll, describe, expect, test } from 'vitest';
import { idsFor, projectFor, sweptFrameworks } from '../frameworks/index.js';
import { needs } from '../support/programs.js';
import { readSubunit } from '../support/read-subunit.js';

const FILES = {
  'a.test.js': `describe('s', () => {
    it('passes', () => { console.log('³ said'); });
    it('fails', () => { throw new Error('größer ' + '<boom>'); });
    it.skip('is skipped', () => {});
  });`,
  'b.test.js': `it('passes too', () => {});`,
  '.testr.conf': '[DEFAULT]\n',
};
const FAILURE = 'größer <boom>';

describe.each(sweptFrameworks)('the file of $name', (framework) => {
  const file = `${framework.name}.subunit`;
  const failing = idsFor(framework, 'a.test.js.s.fails');
  let project;
  const feed = (...command) => project.run(command, { input: project.bytes(file) });

  beforeAll(async () => {
    project = projectFor(framework, FILES, { options: { tags: ['old'] } });
    await project.run(framework.command);
  });

  test.concurrent('is counted by subunit-stats and listed by subunit-ls', async (context) => {
    needs(context, 'subunit');
    const stats = await feed('subunit-stats');
    expect(stats.stdout).toMatch(/Total tests: +4\nPassed tests: +2\nFailed.* 1\nSkipped.* 1\n/);
    expect(stats.code).toBe(1);
    const { outcomes } = await project.subunit(file);
    expect((await feed('subunit-ls')).stdout.trim().split('\n')).toEqual(Object.keys(outcomes));
  });

  test.concurrent('passes through subunit-filter and subunit-tags', async (context) => {
    needs(context, 'subunit');
    const { bytes } = await feed('subunit-tags', 'new', '-old');
    const { tests } = await readSubunit(bytes);
    expect(tests.map(({ tags }) => tags.filter((x) => /^(old|new)$/.test(x)).join())).toEqual(
      Array(4).fill('new'),
    );
    const filtered = await feed('subunit-filter', '--no-skip');
    expect(filtered.stdout).toContain(FAILURE);
    const listed = await project.run(['subunit-ls'], { input: filtered.bytes });
    expect(listed.stdout).toBe(`${failing}\n`);
  });

  test.concurrent('is converted by subunit2junitxml and subunit2pyunit', async (context) => {
    needs(context, 'subunit');
    const { stdout } = await feed('subunit2junitxml');
    expect(stdout).toMatch(/^<testsuite errors="0" failures="1" name="" tests="4"/);
    expect(stdout).toContain('größer &lt;boom>');
    const { stderr } = await feed('subunit2pyunit');
    expect(stderr).toMatch(/Ran 4 tests[^]*FAILED \(failures=1, skipped=1\)/);
    expect(stderr).toContain(FAILURE);
  });

  test.concurrent('is shown by subunit-trace', async (context) => {
    needs(context, 'subunit-trace');
    const { stdout, code } = await feed('subunit-trace', '--fails');
    expect(stdout).toMatch(/Passed: 2\n - Skipped: 1\n[^]*Failed: 1\n[^]*Worker 0 \(\d tests\)/);
    // It prints text as Python bytes.
    expect(stdout).toContain(String.raw`gr\xc3\xb6\xc3\x9fer <boom>`);
    expect(code).toBe(1);
  });

  test.concurrent.for(['testr', 'stestr'])('is loaded by %s', async (program, context) => {
    needs(context, program);
    await project.run([program, 'init']);
    const { stdout } = await feed(program, 'load');
    expect(stdout).toMatch(/Ran 4 tests[^]*FAILED \(id=0, failures=1, skips=1\)/);
    expect(stdout).toContain(`FAIL: ${failing}`);
    expect(stdout).toContain(FAILURE);
  });

  // Reading it checks the rest: no text between packets, no unfinished test, a time on each start
  // and outcome, and attachment names without colons.
  test.concurrent('has what stackviz and subunit2sql need', async () => {
    const { tests, listed } = await project.subunit(file);
    expect([tests.length, listed]).toEqual([4, []]);
    expect(tests.flatMap(({ mimeTypes }) => Object.keys(mimeTypes))).toContain('traceback');
    const lanes = tests.map(({ tags }) => tags.filter((tag) => tag.startsWith('worker')).join());
    expect(new Set(lanes)).toEqual(new Set([...new Set(lanes)].map((_, n) => `worker-${n}`)));
    for (const { id, tags, mimeTypes } of tests) {
      expect(id).toMatch(/^[^[\]()]{1,256}$/);
      expect(tags.join().length).toBeLessThan(256);
      expect(Object.values(mimeTypes).filter((type) => !type.startsWith('text/'))).toEqual([]);
    }
  });
});
