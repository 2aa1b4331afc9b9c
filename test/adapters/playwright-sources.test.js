// Playwright quotes source by itself, in its errors and in `error-context`.
import { expect, test } from 'vitest';
import { Project } from '../support/project.js';
import { projectWith, runPlaywright } from './playwright-support.js';

test('no source is kept for a frame in a message, or from outside the repository', async () => {
  const outside = new Project({
    'keys.js': `module.exports = () => { throw new Error('no'); }; // HUSH`,
  });
  const project = projectWith('', {
    '.git': '',
    'keys.js': '// HUSH',
    'a.test.js': `it('quotes', () => { throw new Error('500:\\n    at h (' + __dirname + '/keys.js:1:1)'); });
      it('calls', () => require(${JSON.stringify(outside.path('keys.js'))})());`,
  });
  const { outcomes, failureText } = await runPlaywright(project);
  expect(outcomes).toEqual({ 'a.test.js.quotes': 'fail', 'a.test.js.calls': 'fail' });
  expect(failureText).toMatch(/> +\d+ \|.*it\('quotes'/);
  expect(project.read('playwright.subunit')).not.toContain('HUSH');
});
