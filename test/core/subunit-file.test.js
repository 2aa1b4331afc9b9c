// The file is read after every call that an adapter can make, since a kill may come after any.
import fc from 'fast-check';
import { rmSync } from 'node:fs';
import { expect, test } from 'vitest';
import { startRun } from '../../shared/index.js';
import { Project } from '../support/project.js';

const failure = (size) => ({ outcome: 'failed', errors: ['x'.repeat(1 + size)] });
const STEPS = {
  start: ({ test }) => test.start(),
  pass: ({ test }) => test.finish({ outcome: 'passed' }),
  fail: ({ test, size }) => test.finish(failure(size)),
  retry: ({ test, size }) => test.record(failure(size)),
  drop: ({ test }) => test.drop(),
  hook: ({ run, size }) => run.fail('y'.repeat(1 + size), { file: 'a.js', titles: ['s'] }),
  endSuite: ({ run }) => run.endSuite({ file: 'a.js', titles: ['s'] }),
  suspect: ({ run, size }) => run.suspect('z'.repeat(1 + size)),
};
const step = fc.tuple(fc.constantFrom(...Object.keys(STEPS)), fc.nat(4), fc.nat(3000));

test('the file parses, keeps its results and fails after every step', async () => {
  const project = new Project();
  const property = fc.asyncProperty(fc.array(step, { maxLength: 15 }), async (steps) => {
    const run = startRun({ framework: 'demo', root: project.dir, testsShareProcess: true });
    const tests = [0, 1, 2, 3, 4].map((n) => run.declare({ file: 'a.js', titles: [`t${n}`] }));
    const settled = {};
    for (const [name, index, size] of steps) {
      const test = tests[index];
      if (!test.settled && name === 'pass') settled[test.id] = expect.stringMatching(/^success/);
      if (!test.settled && name === 'fail') settled[test.id] = 'fail';
      STEPS[name]({ run, test, size });
      const { outcomes, failureText } = await project.subunit('demo.subunit');
      expect(outcomes).toMatchObject(settled);
      expect(failureText).toContain('The run did not finish');
    }
    run.end();
    run.close();
    const { outcomes, failureText } = await project.subunit('demo.subunit');
    expect(outcomes).toMatchObject(settled);
    expect(failureText).not.toContain('did not finish');
  });
  await fc.assert(property, { seed: 2026, numRuns: 60 });
});

test('a file that is removed with its folder comes back whole', async () => {
  const project = new Project();
  const options = { outputFile: 'out/demo.subunit' };
  const run = startRun({ framework: 'demo', root: project.dir, options, testsShareProcess: true });
  const outcomes = async () => (await project.subunit(options.outputFile)).outcomes;

  rmSync(project.path('out'), { recursive: true });
  run.declare({ titles: ['first'] }).finish({ outcome: 'passed' });
  expect(await outcomes()).toEqual({ first: 'success', 'demo.__error__': 'fail outside-test' });

  rmSync(project.path('out'), { recursive: true });
  run.end();
  run.close();
  expect(await outcomes()).toEqual({ first: 'success' });
});
