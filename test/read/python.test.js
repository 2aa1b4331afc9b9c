// The reading commands against the reference implementation.
import { expect, test } from 'vitest';
import { needs, PYTHON } from '../support/programs.js';
import { Project } from '../support/project.js';
import { finished, read, result, RUN, stream } from './streams.js';

const SUITE = `
import unittest

class Case(unittest.TestCase):
    def test_passes(self): pass
    def test_fails(self): self.assertEqual('é', ']')
    def test_raises(self): raise KeyError('x')
    def test_skips(self): self.skipTest('not today')
    @unittest.expectedFailure
    def test_known(self): self.fail()
    @unittest.expectedFailure
    def test_surprises(self): pass
`;

const WRITERS = `
  ${PYTHON} -m subunit.run suite > run
  subunit-2to1 < run > run.v1
  printf '1..4\\nok 1 a\\nnot ok 2 b\\n# why\\nok 3 # SKIP c\\n' | tap2subunit > tap
  subunit-output --fail broken --attach-file suite.py --tag slow > output
  subunit-output --inprogress hung >> output
  for file in run tap output; do subunit-stats < $file > $file.stats; done
`;

/** subunit-stats counts expected failures and unexpected passes as passes. */
function stats(results) {
  const count = (...statuses) => results.filter(({ status }) => statuses.includes(status)).length;
  return [results.length, count('success', 'xfail', 'uxsuccess'), count('fail'), count('skip')];
}

test.concurrent("python-subunit's streams give the counts of subunit-stats", async (context) => {
  needs(context, 'subunit');
  const project = new Project({ 'suite.py': SUITE });
  await project.run(['sh', '-c', WRITERS]);
  for (const file of ['run', 'run.v1', 'tap', 'output']) {
    const expected = project
      .read(`${file.replace('.v1', '')}.stats`)
      .match(/\d+/g)
      .map(Number);
    expect(stats(await read(project.bytes(file))), file).toEqual(expected);
  }
  const { stdout } = await project.testwire(['show', 'run']);
  expect(stdout).toContain("AssertionError: 'é' != ']'");
  expect(stdout).toContain('2 failed, 1 unexpected pass, 1 passed, 1 expected failure, 1 skipped');
});

test.concurrent(
  'subunit-1to2 reads our v1 with tags, times and details intact',
  async (context) => {
    needs(context, 'subunit');
    const script = 'testwire convert run --to subunit1 | subunit-1to2';
    const { bytes } = await new Project({ run: RUN }).run(['sh', '-c', script]);
    const sorted = (results) =>
      results.map(({ id, status, start, stop, tags, files }) => {
        return { id, status, start, stop, tags: tags.toSorted(), files };
      });
    expect(await read(bytes)).toHaveLength(5);
    expect(sorted(await read(bytes))).toEqual(sorted(await read(RUN)));
  },
);

test.concurrent.for([
  ['testr', '.testrepository/0'],
  ['stestr', '.stestr/0'],
])('reads the run that %s stores', async ([tool, file], context) => {
  needs(context, tool);
  const project = new Project({ run: RUN, '.testr.conf': '[DEFAULT]\n' });
  await project.run(['sh', '-c', `${tool} init && ${tool} load < run`]);
  const facts = (results) => results.map((x) => [x.id, x.status, x.stop - x.start, x.files]);
  expect(facts(await read(project.bytes(file)))).toEqual(facts(await read(RUN)));
});

test.concurrent("Python's tools show the same with and without our facts", async (context) => {
  needs(context, 'subunit');
  const errors = [{ id: 'Error', message: 'é', text: 'Error: é', file: 'a.test.js', line: 2 }];
  const results = [
    result('fails', 'fail', { errors, files: { traceback: 'Error: é\n' } }),
    result('waits', 'skip', { files: { reason: 'not today' }, shard: { index: 1, count: 2 } }),
    result('passes', 'success', {
      attempts: [{ status: 'fail' }],
      timings: [{ file: 'a.test.js', duration: 9 }],
    }),
  ];
  const bare = results.map(({ id, status, tags, start, stop, attachments }) => {
    return { id, status, tags, start, stop, attachments };
  });
  const project = new Project({
    facts: stream(finished(...results)),
    bare: stream(finished(...bare)),
  });
  expect(project.read('facts')).toContain('x-testwire');
  expect(project.read('bare')).not.toContain('x-testwire');

  const script = `for tool in subunit-stats subunit2junitxml subunit-2to1; do $tool < $0; done`;
  const [withFacts, without] = await Promise.all(
    ['facts', 'bare'].map((file) => project.run(['sh', '-c', script, file])),
  );
  expect(without.stdout).toMatch(/Total tests: +3[^]*Error: é[^]*not today/);
  // The time of the whole suite is that of the tool's own clock.
  const shown = ({ stdout, stderr }) =>
    stdout.replace(/(<testsuite .*) time="[^"]*"/, '$1') + stderr;
  expect(shown(withFacts)).toBe(shown(without));
});
