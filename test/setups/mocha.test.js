import { expect, test } from 'vitest';
import { Project } from '../support/project.js';

test('selects 50,000 ids', async () => {
  const ids = Array.from({ length: 50_000 }, (_, n) => `test/a.js.t${n + 1}`);
  const project = new Project({
    'test/a.js': `for (let n = 0; n <= 50000; n++) it('t' + n, () => { if (n === 0) throw new Error(); });`,
    ids: ids.join('\n'),
  });
  await project.testwire(['mocha', '--load-list', 'ids', '--format', 'bryton', '--out', 'out']);
  expect(project.json('out').run_stats).toMatchObject({ total_tests: 50_000, total_pass: 50_000 });
});

test('reports and selects TypeScript files', async () => {
  const project = new Project({
    '.mocharc.json': '{ "import": "tsx", "extension": ["ts"], "reporter": "testwire/mocha" }',
    'test/a.ts': `interface Unused {\n  n: number;\n}\nit('a', () => {});\nit('b', (): void => { throw new Error('boom'); });`,
    ids: 'test/a.ts.a',
  });
  await project.run(['mocha']);
  expect((await project.subunit('mocha.subunit')).failureText).toMatch(/boom[^]*a\.ts:5/);
  await project.testwire(['mocha', '--load-list', 'ids', '--out', 'out']);
  expect((await project.subunit('out')).outcomes).toEqual({ 'test/a.ts.a': 'success' });
});
