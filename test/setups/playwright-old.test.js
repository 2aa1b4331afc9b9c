// Versions before the oldest that runs the whole scenario table.
import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { installAside } from '../../scripts/install-aside.js';
import { drive, projectWith } from '../adapters/playwright-support.js';

const OUTCOMES = { 'a.test.js.s.passes': 'success', 'a.test.js.s.wobbles': 'success flaky' };

async function ranWith(version) {
  const name = `playwright-${version}`;
  const modules = await installAside(name, { '@playwright/test': `${version}.0` });
  const project = projectWith('retries: 1', {
    'a.test.js': `describe('s', () => describe(() => {
      it('passes', () => {});
      it('wobbles', ({}, info) => expect(info.retry).toBe(1));
    }));`,
  });
  fs.symlinkSync(modules, project.path('node_modules'), 'junction');
  const script = path.join(modules, '@playwright/test/cli.js');
  const { stderr } = await project.run(['node', script, 'test']);
  expect([(await project.subunit('playwright.subunit')).outcomes, stderr]).toEqual([OUTCOMES, '']);
  return project;
}

test.concurrent('under 1.40 the reporter works, and the command names both versions', async () => {
  const { code, stderr } = await drive(await ranWith('1.40'), []);
  expect(stderr).toContain('needs Playwright 1.44 or later, and this project has 1.40.0');
  expect(code).toBe(2);
});

test.concurrent('under 1.44 the command runs and lists too', async () => {
  const project = await ranWith('1.44');
  const { outcomes, stderr } = await drive(project, []);
  expect(outcomes, stderr).toEqual(OUTCOMES);
  expect((await drive(project, ['--list'])).listed).toEqual(Object.keys(OUTCOMES));
});
