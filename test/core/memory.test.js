import { expect, test } from 'vitest';
import { Project } from '../support/project.js';

test('200 MB of output from one test fits in a heap of 48 MiB', async () => {
  const project = new Project({
    'flood.mjs': `import { startRun } from 'testwire';
      const run = startRun({ framework: 'demo', root: '.', options: { maxAttachmentBytes: 1e6 } });
      const test = run.declare({ titles: ['floods'] });
      for (let n = 0; n < 20000; n++) test.log('stdout', Buffer.alloc(10000, n + ' '));
      test.finish({ outcome: 'passed' });
      run.end();`,
  });
  const { code, stderr } = await project.run(['node', '--max-old-space-size=48', 'flood.mjs']);
  expect(code, stderr).toBe(0);
  const [{ files, text }] = (await project.subunit('demo.subunit')).tests;
  expect(files.stdout.length).toBeLessThanOrEqual(1e6);
  expect(text.stdout).toMatch(/^0 0 [^]*bytes omitted[^]*19999 1999$/);
});
