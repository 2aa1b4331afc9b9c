// The oldest Jest that the reporter works with. Its test runner is jest-jasmine2.
import { expect, test } from 'vitest';
import { drive, jestProject, runPlain } from '../support/jest-project.js';

test('Jest 26 is reported, and the command names the version that it needs', async () => {
  const project = jestProject({
    'a.test.js': `it('passes', () => {}); it.skip('skipped', () => {}); it.todo('todo');
      it('fails', () => { expect(1).toBe(2); });`,
    'b.test.js': `throw new Error('does not load');`,
  });
  const { code, report } = await runPlain(project);
  expect(report.outcomes).toEqual({
    'a.test.js.passes': 'success',
    'a.test.js.skipped': 'skip',
    'a.test.js.todo': 'skip todo',
    'a.test.js.fails': 'fail',
    'b.test.js.__error__': 'fail outside-test',
  });
  expect(code).toBe(1);

  const listing = await drive(project, ['--list']);
  expect(listing.stderr).toMatch(/needs Jest 27\.0\.0 or later, and this project has 26\./);
  expect(listing.code).toBe(2);
});
