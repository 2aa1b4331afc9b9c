import { describe, expect, test } from 'vitest';
import { EXHAUSTIVE } from '../support/depth.js';
import { CHROMIUM, CHROMIUM_FLAGS, needs } from '../support/programs.js';
import { versionOf } from '../support/project.js';
import { IMPORT_RUNNER, TRACE, traced, VitestProject } from '../support/vitest-project.js';

const OUTSIDE = 'fail outside-test';
const { major } = versionOf('vitest');
const sleep = (ms) => `new Promise((resolve) => setTimeout(resolve, ${ms}))`;

describe.concurrent('Vitest', () => {
  test.for([
    '--pool=threads',
    '--pool=vmThreads',
    '--pool=vmForks',
    '--pool=forks --no-isolate',
    '--pool=threads --no-isolate',
    '--environment=jsdom',
  ])('reports, lists and selects TypeScript tests with %s', async (flags) => {
    const args = flags.split(' ');
    const project = new VitestProject({
      'a.test.ts': `${TRACE}
        interface Row { n: number }
        vi.useFakeTimers();
        it('same', () => { trace('first'); });
        it('same', () => { console.log('said'); throw new Error('boom' as string); });`,
      'b.test.ts': `${TRACE} it('one', () => { trace('one'); }); it('two', () => { trace('two'); });`,
    });
    const ids = ['a.test.ts.same', 'a.test.ts.same~2', 'b.test.ts.one', 'b.test.ts.two'];

    const selection = await project.select([ids[1], ids[3]], args);
    expect(selection.outcomes, selection.stderr).toEqual({ [ids[1]]: 'fail', [ids[3]]: 'success' });
    expect(traced(project)).toEqual(['two']);

    expect((await project.drive(['--list', ...args])).listed.sort()).toEqual(ids);
    const { byId } = await project.report(args);
    expect(Object.keys(byId).sort()).toEqual(ids);
    expect(byId[ids[1]].text).toEqual({
      stdout: 'said\n',
      traceback: expect.stringMatching(/boom[^]*a\.test\.ts:6/),
    });
  });

  test('tells the projects of a monorepo apart', async () => {
    const project = new VitestProject(
      {
        'packages/api/package.json': '{ "name": "@shop/api" }',
        'packages/api/a.test.js': `import { it } from 'vitest'; it('works', () => {});`,
        'shared/b.test.js': `${TRACE} it('works', () => { trace(typeof document); });`,
      },
      {
        projects: [
          'packages/*',
          ...['node', 'jsdom'].map((name) => ({
            extends: true,
            test: { name, environment: name, include: ['shared/*.js'] },
          })),
        ],
      },
    );
    const ids = [
      '@shop/api.packages/api/a.test.js.works',
      'jsdom.shared/b.test.js.works',
      'node.shared/b.test.js.works',
    ];
    const { outcomes, stderr } = await project.select(ids.slice(0, 2));
    expect(outcomes, stderr).toEqual({ [ids[0]]: 'success', [ids[1]]: 'success' });
    expect(traced(project)).toEqual(['object']);
    expect((await project.drive(['--list'])).listed.sort()).toEqual(ids);
    expect(Object.keys((await project.report()).byId).sort()).toEqual(ids);
  });

  test("gives each worker's files one lane under the command", async () => {
    const source = `it('runs', async () => { console.log(process.env.VITEST_POOL_ID); await ${sleep(200)}; });`;
    const files = Object.fromEntries([...'abcde'].map((name) => [`${name}.test.js`, source]));
    const project = new VitestProject(files, { maxWorkers: 2, minWorkers: 2 });
    await project.testwire(['vitest', '--out', 'out.subunit']);
    const { tests } = await project.subunit('out.subunit');

    expect(new Set(tests.map(({ lane }) => lane))).toEqual(new Set(['worker-0', 'worker-1']));
    expect(new Set(tests.map(({ lane, text }) => lane + text.stdout)).size).toBe(2);
  });

  test('writes a file for each shard, and the same results from their merged blobs', async () => {
    const source = `
      it('waits', async ({ annotate }) => { console.log('said'); await annotate('noted'); await ${sleep(1500)}; });
      it.skip('skipped', () => {});
      it.todo('todo');
      it('skips itself', ({ skip }) => skip());
      it.fails('fails', () => { throw new Error('as declared'); });
      describe.skip('off', () => { it('one', () => {}); });
      describe('s', () => { beforeAll(() => { throw new Error('boom'); }); it('blocked', () => {}); });`;
    const project = new VitestProject({ 'a.test.js': source, 'b.test.js': source });
    const env = { TESTWIRE_OUTPUT_FILE: 'shard-{shard}.subunit' };
    const reporters = ['--reporter=blob', '--reporter=testwire/vitest'];
    const shards = await Promise.all(
      [1, 2].map(async (n) => {
        await project.run(['vitest', 'run', `--shard=${n}/2`, ...reporters], { env });
        return project.subunit(`shard-${n}.subunit`);
      }),
    );
    const outcomes = { ...shards[0].outcomes, ...shards[1].outcomes };
    expect(Object.keys(outcomes)).toHaveLength(16);

    const merged = await project.report(['--merge-reports']);
    expect(merged.outcomes).toEqual(outcomes);
    const [a, b] = shards.map(({ tests }) => tests.find(({ id }) => id.endsWith('waits')));
    for (const { id, start, stop, text } of [a, b]) {
      expect(merged.byId[id]).toMatchObject({ start, stop, text });
    }
    const overlap = a.start < b.stop && b.start < a.stop;
    if (overlap) expect(merged.byId[a.id].lane).not.toBe(merged.byId[b.id].lane);
    expect((await project.drive(['--merge-reports'])).outcomes).toEqual(outcomes);

    const listing = await project.drive(['--list', '--shard=2/2']);
    expect(listing.listed).toHaveLength(7);
    expect(listing.listed).toContain(b.id);
    expect((await project.select([a.id, b.id], ['--shard=2/2'])).tests).toMatchObject([
      { id: b.id },
    ]);
  });

  test('reports, lists and selects type tests', async () => {
    const project = new VitestProject(
      {
        'tsconfig.json':
          '{ "compilerOptions": { "skipLibCheck": true, "types": [], "lib": ["es5"] } }',
        'a.test-d.ts': `declare function test(name: string, body: () => void): void;
          test('fits', () => { const n: number = 1; });
          test('clashes', () => { const n: number = ''; });`,
      },
      { typecheck: { enabled: true } },
    );
    const [fits, clashes] = ['fits', 'clashes'].map((x) => `typecheck.a.test-d.ts.${x}`);
    const { outcomes, failureText } = await project.report();
    expect(outcomes).toEqual({ [fits]: 'success', [clashes]: 'fail' });
    expect(failureText).toMatch(/not assignable[^]*a\.test-d\.ts:3/);
    expect((await project.drive(['--list'])).listed).toEqual([fits, clashes]);
    expect((await project.select([clashes])).outcomes).toEqual({ [clashes]: 'fail' });
  });

  test('leaves the report of a run through the API alone, whatever the process does next', async () => {
    const project = new VitestProject({
      'a.test.js': `it('passes', () => {});`,
      'run.mjs': `import { startVitest } from 'vitest/node';
        await startVitest('test', [], { run: true });
        process.exitCode = 3;`,
    });
    expect((await project.run(['node', 'run.mjs'])).code).toBe(3);
    const { outcomes } = await project.subunit('vitest.subunit');
    expect(outcomes).toEqual({ 'a.test.js.passes': 'success' });
  });

  test('keeps its report when projects make idle instances of the reporter', async () => {
    const project = new VitestProject(
      { 'a.test.js': `it('fails', () => { throw new Error('boom'); });` },
      `{
        reporters: [new (await import('testwire/vitest')).default()],
        projects: [{ extends: true, test: { name: 'unit' } }],
      }`,
    );
    expect((await project.report()).outcomes).toEqual({ 'unit.a.test.js.fails': 'fail' });
  });

  test('says so if a runner keeps a selection from being made', async () => {
    const project = new VitestProject(
      {
        'a.test.js': `it('one', () => {}); it('two', () => {});`,
        'runner.js': `${IMPORT_RUNNER}
          export default class extends TestRunner {
            onBeforeRunSuite() {}
            onAfterRunSuite() {}
            onBeforeTryTask() {}
          }`,
      },
      { runner: './runner.js' },
    );
    const { outcomes, failureText } = await project.select(['a.test.js.one']);
    expect(outcomes).toEqual({ 'a.test.js.one': 'success', 'a.test.js.__error__': OUTSIDE });
    expect(failureText).toContain('super.onBeforeRunSuite()');
  });

  test.runIf(EXHAUSTIVE)('selects 50,000 of 60,000 tests', async () => {
    const source = `for (let n = 0; n < 6000; n++) it('t' + n, () => { if (n >= 5000) throw new Error('ran'); });`;
    const files = Array.from({ length: 10 }, (_, n) => `f${n}.test.js`);
    const ids = files.flatMap((file) => Array.from({ length: 5000 }, (_, n) => `${file}.t${n}`));
    const project = new VitestProject(Object.fromEntries(files.map((file) => [file, source])));
    const { tests, code } = await project.select(ids, ['--exit-code']);
    expect([code, tests.length]).toEqual([0, ids.length]);
    expect(
      tests
        .map(({ id }) => id)
        .sort()
        .join(),
    ).toBe(ids.sort().join());
  });

  test('reports, lists and selects in Chromium', async (context) => {
    needs(context, 'chromium');
    const launch = JSON.stringify({ executablePath: CHROMIUM, args: CHROMIUM_FLAGS });
    const browser =
      major < 4
        ? `provider: 'playwright', instances: [{ browser: 'chromium', launch: ${launch} }]`
        : `provider: (await import('@vitest/browser-playwright')).playwright({ launchOptions: ${launch} }),
           instances: [{ browser: 'chromium' }]`;
    const api = `api: { host: '127.0.0.1' }`;
    const project = new VitestProject(
      {
        'a.test.ts': `interface Unused { n: number }
          it('draws', () => { document.body.append('Hello'); console.log('drawn'); });
          it('fails', () => { document.body.append('Oops'); throw new Error('page boom'); });`,
        'b.test.ts': `throw new Error('load boom');`,
      },
      `{ ${major < 5 ? '' : `${api},`} browser: { enabled: true, headless: true, ${major < 5 ? `${api},` : ''} ${browser} } }`,
    );
    const [draws, fails] = ['draws', 'fails'].map((x) => `chromium.a.test.ts.${x}`);

    const { outcomes, byId, stderr } = await project.report();
    expect(outcomes, stderr).toEqual({
      [draws]: 'success',
      [fails]: 'fail',
      'chromium.b.test.ts.__error__': OUTSIDE,
    });
    expect(byId[draws].text.stdout).toContain('drawn');
    expect(byId[fails].text.traceback).toMatch(/page boom\n[^]*> 3 \|[^]*at a\.test\.ts:3/);
    expect(project.bytes(byId[fails].text.screenshot).toString('latin1', 1, 4)).toBe('PNG');

    expect((await project.drive(['--list', 'a.test'])).listed).toEqual([draws, fails]);
    // As under `testr run --parallel`, where both want the same port.
    const [first, second] = await Promise.all(
      [draws, fails].map((id) => project.select([id], ['--attachments=embed'])),
    );
    expect(first.outcomes, first.stderr).toEqual({ [draws]: 'success' });
    expect(second.outcomes, second.stderr).toEqual({ [fails]: 'fail' });
    expect(second.byId[fails].mimeTypes.screenshot).toBe('image/png');
  });
});
