import { expect, test } from 'vitest';
import { needs } from '../support/programs.js';
import { Project } from '../support/project.js';
import { readBryton } from '../support/read-bryton.js';

test.concurrent('the example passes, and holds the Vitest suite in its tree', async () => {
  const project = Project.example('bryton');
  const { stdout } = await project.testwire(['bryton', 'checks', '--format', 'bryton']);
  const { root, byId } = readBryton(stdout);
  expect(Object.keys(byId)).toEqual(['cli/usage.sh', 'titles.js', 'unit.sh']);
  expect(root.success).toBe(true);
  expect(byId['titles.js'].additional).toEqual({});
  expect(byId['unit.sh'].run_stats).toMatchObject({ total_pass: 2, total_other: 1 });
});

test.concurrent('testr tracks its scripts, and runs only those that failed', async (context) => {
  needs(context, 'testr');
  const project = Project.example('bryton');
  const testr = (...args) => project.run(['testr', ...args]);
  const source = project.read('src/slugify.js');
  project.write({ 'src/slugify.js': source.replace(`join('-')`, `join('_')`) });

  await testr('init');
  const broken = await testr('run');
  expect(broken.stdout.match(/(?<=^FAIL: ).*/gm)).toEqual(['titles.js', 'unit.sh']);
  expect(broken.stdout).toContain('unit/slugify.test.js.slugify.joins words with hyphens');

  project.write({ 'src/slugify.js': source });
  const mended = await testr('run', '--failing');
  expect(mended.stdout).toMatch(/^Ran 2 .*\nPASSED/m);
  expect(await testr('failing', '--list')).toMatchObject({ code: 0, stdout: '' });
});
