// What the scenario table does not cover. Rarer and slower cases are in ../setups.
import fs from 'node:fs';
import { expect, test } from 'vitest';
import { CHROMIUM, CHROMIUM_FLAGS, needs } from '../support/programs.js';
import { Project } from '../support/project.js';
import {
  bodies,
  canSelect,
  drive,
  projectWith,
  projectWithDependencies,
  runPlaywright,
  SUBCLASS,
} from './playwright-support.js';

test.concurrent('the example passes, in TypeScript and as ES modules', async () => {
  const { outcomes, tests, code, said } = await runPlaywright(Project.example('playwright'));
  expect(outcomes, said).toEqual({
    'tests/links.spec.ts.short links.lead to their target': 'success',
    'tests/links.spec.ts.short links.need a URL': 'success',
    'tests/links.spec.ts.short links.are reused for the same target': 'skip todo',
  });
  expect(tests[0].text.steps).toMatch(/^shorten \(\d+ ms\)\n {2}.*post[^]*^follow /im);
  expect(tests[1].text).toEqual({});
  expect(tests[2].text).toEqual({ reason: 'every POST makes a new link' });
  expect(code).toBe(0);
});

test.concurrent('reports tags, annotations, attachments, output, repeats and lanes', async () => {
  const project = projectWith(`workers: 2, repeatEach: 2, projects: [{ name: 'api' }]`, {
    'a.test.js': `
      describe('cart @slow', { tag: '@shop' }, () => describe(() => {
        it('pays', { annotation: { type: 'issue', description: 'PAY-7' } }, async ({}, info) => {
          info.annotations.push({ type: 'sandbox' });
          console.log('to stdout');
          console.error('to stderr');
          await info.attach('order', { body: '{"n":1}', contentType: 'application/json' });
          await info.attach('receipt', { body: Buffer.from([0, 255]), contentType: 'image/png' });
        });
      }));
      it('is skipped', () => it.skip(true, 'not today'));
      it('is broken', () => {
        it.fail(true, 'a known bug');
        expect.soft(1).toBe(2);
        expect.soft('a').toBe('b');
      });`,
  });
  const { outcomes, byId, tests, said } = await runPlaywright(project);

  expect(outcomes, said).toEqual({
    'api.a.test.js.cart @slow.pays': 'success',
    'api.a.test.js.cart @slow.pays~2': 'success',
    'api.a.test.js.is skipped': 'skip',
    'api.a.test.js.is skipped~2': 'skip',
    'api.a.test.js.is broken': 'xfail',
    'api.a.test.js.is broken~2': 'xfail',
  });
  const { tags, text, lane } = byId['api.a.test.js.cart @slow.pays'];
  expect(tags.sort()).toEqual(['shop', 'slow', lane]);
  expect(text).toEqual({
    annotations: 'issue: PAY-7\nsandbox\n',
    order: '{"n":1}',
    receipt: expect.stringMatching(/\.png$/),
    stdout: 'to stdout\n',
    stderr: 'to stderr\n',
  });
  expect([...fs.readFileSync(text.receipt)]).toEqual([0, 255]);
  expect(byId['api.a.test.js.is skipped'].text).toEqual({ reason: 'not today' });
  expect(byId['api.a.test.js.is broken'].text).toMatchObject({
    reason: 'a known bug',
    traceback: expect.stringMatching(/Expected: 2[^]*> +\d+ \|[^]*Expected: "b"/),
  });
  // Each repeat had a worker to itself.
  const lanesOf = (repeat) =>
    tests.filter((x) => x.id.endsWith('~2') === repeat).map((x) => x.lane);
  expect([lanesOf(false), lanesOf(true)].sort()).toEqual([
    Array(3).fill('worker-0'),
    Array(3).fill('worker-1'),
  ]);
});

test.skipIf(!canSelect).concurrent('a selection runs the projects that it needs', async () => {
  const { outcomes, ran, stderr } = await drive(
    projectWithDependencies(),
    [],
    ['e2e.e2e.test.js.two', 'setup.setup.test.js.one'],
  );
  expect(outcomes, stderr).toEqual({
    'setup.setup.test.js.one': 'success',
    'e2e.e2e.test.js.two': 'success',
  });
  expect(bodies(ran)).toEqual([
    'setup one',
    'setup two',
    'e2e two',
    'teardown one',
    'teardown two',
  ]);
  expect(ran).not.toContain('load unit');
});

test.concurrent('links the screenshot of a failing page, or embeds it', async (context) => {
  needs(context, 'chromium');
  const launchOptions = { executablePath: CHROMIUM, args: CHROMIUM_FLAGS };
  // The reports lie in the folder that Playwright empties once it has made its reporters.
  const project = projectWith(
    `use: { screenshot: 'only-on-failure', launchOptions: ${JSON.stringify(launchOptions)} },
    reporter: ['link', 'embed', 'none'].map((attachments) => [
      'testwire/playwright',
      { attachments, outputFile: 'test-results/' + attachments + '.subunit' },
    ])`,
    {
      'a.test.js': `it('greets', async ({ page }) => {
        await it.step('open', () => page.setContent('<h1>Goodbye</h1>'));
        await it.step('read', async () => expect(await page.textContent('h1')).toBe('Hello'));
      });`,
    },
  );
  await project.run(['playwright', 'test']);
  const reported = async (mode) => (await project.subunit(`test-results/${mode}.subunit`)).tests[0];
  const [linked, embedded, bare] = await Promise.all(['link', 'embed', 'none'].map(reported));

  expect(linked.text.traceback).toMatch(/Expected: "Hello"\nReceived: "Goodbye"/);
  expect(linked.text.steps).toMatch(/^open \(\d+ ms\)$[^]*^read \(failed, \d+ ms\)$/m);
  const screenshot = fs.readFileSync(linked.text.screenshot);
  expect(screenshot.toString('latin1', 1, 4)).toBe('PNG');
  expect(embedded.mimeTypes.screenshot).toBe('image/png');
  expect(embedded.files.screenshot.equals(screenshot)).toBe(true);
  expect(bare.status).toBe('fail');
  expect(bare.files).not.toHaveProperty('screenshot');
});

test.concurrent(
  'a subclass gives lines, attempts and times, and a listing spares them',
  async () => {
    const project = projectWith('', {
      // The usual config turns off a loader, and with it the right lines in stacks.
      'playwright.config.js': `module.exports = { retries: 1, reporter: './team.js' };`,
      'team.js': SUBCLASS,
      'a.test.js': `
      beforeAll(() => new Promise((resolve) => setTimeout(resolve, 300)));
      it('gives up', ({}, info) => { it.skip(info.retry > 0); throw new Error('first try'); });
      describe(() => {
        describe.configure({ retries: 0 });
        it('hangs', () => { it.setTimeout(50); return new Promise(() => {}); });
      });`,
    });
    const { stderr } = await project.run(['playwright', 'test']);
    await project.run(['playwright', 'test', '--list']);
    const { outcomes, tests } = await project.subunit('team.subunit');
    expect(outcomes, stderr).toEqual({
      'team.a.test.js.gives up': 'skip flaky',
      'team.a.test.js.hangs': 'fail timeout',
    });

    const [flaky, hung] = tests;
    expect(hung.text.traceback).toMatch(/^> 7 \| +it\('hangs'[^]*at a\.test\.js:7:\d+\n$/m);
    const first = flaky.text['traceback-attempt-1'];
    expect(first.match(/^> 4 \|/gm), first).toHaveLength(1);
    expect(tests.map(({ facts }) => facts.line)).toEqual([4, 7]);
    // The hook ran for each attempt.
    expect(hung.facts.timings).toEqual([{ file: 'a.test.js', duration: expect.any(Number) }]);
    expect(hung.facts.timings[0].duration).toBeGreaterThan(590);
    expect((await drive(project, ['--list'])).listed).toEqual(Object.keys(outcomes));
  },
);
