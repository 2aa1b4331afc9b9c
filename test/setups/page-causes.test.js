// What the page says went wrong: causes, known failures, and failures that are no test's.
import { afterAll, expect } from 'vitest';
import { Project } from '../support/project.js';
import { closeBrowser, convert, streamOfResults, test } from '../html/support.js';

afterAll(closeBrowser);

test('300 alike failures make one entry, after those that differ', async ({ open }) => {
  const project = new Project({
    'a.test.js': `const { test } = require('node:test');
      for (let n = 0; n < 300; n++) test('reads ' + n, () => { throw new Error('ECONNREFUSED'); });
      test('adds up', () => require('node:assert').deepStrictEqual({ sum: 1 }, { sum: 2 }));`,
    'b.test.js': `require('./gone.js');`,
  });
  await project.run(['node', '--test', '--test-reporter=testwire/node']);
  const report = await open(await convert(project, 'node.subunit'));
  const { page, details } = report;

  expect(await report.totals.allTextContents()).toEqual(['302 failed']);
  expect(await page.locator('.cause').allTextContents()).toEqual([
    expect.stringMatching(/^a.test.js:3 › adds up.*- +sum: 2\+ +sum: 1$/),
    expect.stringMatching(/^b.test.js › The file did not load/),
    expect.stringMatching(/^300 with the same error.*reads 0Error: ECONNREFUSED.*reads 2List/),
  ]);
  const colored = async (role) => (await details.locator(role).first().textContent()).trim();
  expect([await colored('.received'), await colored('.expected')]).toEqual([
    '+ actual',
    '- expected',
  ]);

  await report.failures.nth(1).click();
  expect(await report.selected.textContent()).toBe('b.test.js › The file did not load');
  await report.button('List these 300').click();
  expect(await page.locator('.choice').first().textContent()).toBe('All 300');
  expect(await report.selected.textContent()).toBe('a.test.js:2 › reads 0');
});

test('notes and known failures are shown, and what nobody saw is worded so', async ({ open }) => {
  const failure = (id, text, more) => ({
    id,
    status: 'fail',
    attachments: [{ name: 'traceback', text }],
    ...more,
  });
  const results = [
    ...['run', 'incomplete', 'gap'].map((entry) =>
      failure(`${entry}.__error__`, `about the ${entry}`, { entry }),
    ),
    failure('opens', 'Error: down'),
    failure('closes', 'Error: down'),
    failure('sells', 'Error: 404'),
    failure('buys', 'Error: 503'),
    ...['pays', 'refunds', 'ships'].map((id) => failure(id, 'Error: 503')),
    { id: '<b>waits</b>' },
    { id: 'divides by zero', status: 'xfail' },
  ];
  const project = new Project({
    'run.subunit': Buffer.concat([streamOfResults(results), Buffer.of(0xb3, 0x29)]),
    'known.txt': '# The sandbox is down\npays\nrefunds\n# See SHIP-3\nships\n<b>waits</b>\n',
  });
  await project.testwire([
    'convert',
    'run.subunit',
    '--known',
    'known.txt',
    '--out',
    'report.html',
  ]);
  const report = await open(project.path('report.html'));
  const card = (name) => report.page.getByRole('region', { name, exact: true });

  expect((await report.totals.allTextContents()).join()).toBe(
    '8 failed,3 known failures,1 passed,1 failed as expected',
  );
  expect(await report.page.locator('header').getByLabel('Notes').textContent()).toMatch(
    /^Known failures that passed.*<b>waits<\/b>/s,
  );
  expect(await card('Failures').textContent()).toMatch(/1 left\)2 with the same erroropens/);
  await report.button('Show more (1 left)').click();
  expect(await card('Failures').locator('.id').allTextContents()).toEqual([
    'run › The run failed',
    'incomplete › Results are missing',
    'gap › Not seen to pass',
    'sells',
    'buys',
    'run.subunit › The report is damaged',
    'opens',
    'closes',
  ]);
  expect(await card('Known failures').locator('.cause').allTextContents()).toEqual([
    'shipsError: 503See SHIP-3',
    '2 with the same errorpaysError: 503The sandbox is downrefunds',
  ]);
  await report.page.locator('.choice.known').click();
  expect(await report.ids.allTextContents()).toEqual(['pays', 'refunds', 'ships']);
});
