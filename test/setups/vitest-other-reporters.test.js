// Vitest's other reporters can fail a run, and a failed test must not hide that.
import { expect, test } from 'vitest';
import { Project } from '../support/project.js';

test.concurrent.for([
  ['sets the exit code', `reporters: [{ onTestRunEnd() { process.exitCode = 1; } }]`, 1],
  ['has no say', `reporters: ['default', 'testwire/vitest', { onTestRunEnd() {} }]`, 0],
  [
    'finds an import too slow',
    `reporters: ['default'],
        experimental: { importDurations: { failOnDanger: true, thresholds: { danger: 0 } } }`,
    1,
  ],
])('a known failure beside a reporter that %s', async ([, setting, status]) => {
  const project = new Project({
    'a.test.js': `it('known', () => { throw new Error('boom'); }); it('passes', () => {});`,
    'vitest.config.mjs': `export default { test: { globals: true, ${setting} } };`,
    known: 'a.test.js.known',
  });
  const { code, stderr } = await project.testwire([
    'vitest',
    '--known',
    'known',
    '--out',
    'r.subunit',
  ]);
  expect(code, stderr).toBe(status);
  if (status === 0) expect(stderr).not.toContain('running whatever');
});
