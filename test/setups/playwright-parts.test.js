// `--split`, and listing and selecting through `testwire run`.
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import {
  bodies,
  canSelect,
  drive,
  projectWith,
  projectWithDependencies,
  SUBCLASS,
} from '../adapters/playwright-support.js';
import { readSubunit } from '../support/read-subunit.js';

const both = (name) => [`${name} one`, `${name} two`];
const idsOf = (...names) =>
  names.flatMap((x) => ['one', 'two'].map((y) => `${x}.${x}.test.js.${y}`));

async function inParts(project, count, args = []) {
  const parts = [];
  for (let index = 1; index <= count; index++) {
    parts.push(await drive(project, [`--split=${index}/${count}`, '--exit-code', ...args]));
  }
  return parts;
}

async function underRun(project, flags, args = [], input) {
  project.write({ trace: '' });
  const command = ['run', '--exit-code', ...flags, '--', 'playwright', 'test', ...args];
  const result = await project.testwire(command, { input });
  const ran = project.read('trace').split('\n').filter(Boolean);
  return { ...result, ...(await readSubunit(result.bytes)), ran };
}

describe.skipIf(!canSelect).concurrent('--split', () => {
  test('runs setup where it is needed, and reports each test in one part', async () => {
    const parts = await inParts(projectWithDependencies(), 4);
    const byIds = Object.fromEntries(parts.map((x) => [Object.keys(x.outcomes).join(), x]));
    const partOf = (name) => byIds[idsOf(name).join()];

    expect(parts.map(({ code }) => code)).toEqual([0, 0, 0, 0]);
    expect(bodies(partOf('e2e').ran)).toEqual(['setup', 'e2e', 'teardown'].flatMap(both));
    expect(bodies(partOf('setup').ran)).toEqual(['setup', 'teardown'].flatMap(both));
    expect(bodies(partOf('teardown').ran)).toEqual(['setup', 'teardown'].flatMap(both));
    expect(bodies(partOf('unit').ran)).toEqual(both('unit'));
    expect(partOf('unit').ran).not.toContain('load e2e');
  });

  test('loses no setup test under a filter', async () => {
    const parts = await inParts(projectWithDependencies(), 2, ['e2e.test']);
    const ids = parts.flatMap(({ outcomes }) => Object.keys(outcomes));
    expect(ids.sort()).toEqual(idsOf('e2e', 'setup', 'teardown'));
  });

  test('passes a part that gets nothing, but not a suite that has nothing', async () => {
    const project = projectWith('', { 'a.test.js': `it('t', () => {});` });
    const spare = await drive(project, ['--split=2/2', '--exit-code']);
    expect([spare.code, spare.empty], spare.stderr).toEqual([0, true]);
    const none = await drive(project, ['--split=2/2', '--grep=nothing']);
    expect(none.failureText).toContain('No tests found');
    project.write({ 'a.test.js': '' });
    expect((await drive(project, ['--split=2/2'])).failureText).toContain('No tests found');
    const listing = await drive(project, ['--list']);
    expect([listing.code, listing.stderr]).toEqual([2, expect.stringContaining('No tests found')]);
  });
});

describe.skipIf(!canSelect).concurrent('--split, where tests may run in any order', () => {
  const tests = (...titles) => titles.map((x) => `it('${x}', () => trace('${x}'));`).join('');
  const numbered = (name, length) => Array.from({ length }, (_, n) => `${name}${n}`);
  const inMode = (mode, source) =>
    `it.describe(() => { it.describe.configure({ mode: '${mode}' }); ${source} });`;
  const unevenFiles = (wrap = (source) => source) => ({
    'big.test.js': wrap(tests(...numbered('big', 6))),
    'small.test.js': tests('small0', 'small1'),
  });

  test.for([
    ['fullyParallel', 'fullyParallel: true', unevenFiles(), []],
    ['a project', `projects: [{ name: 'p', fullyParallel: true }]`, unevenFiles(), []],
    ['the flag', '', unevenFiles(), ['--fully-parallel']],
    ['describe.configure', '', unevenFiles((source) => inMode('parallel', source)), []],
  ])('deals out tests when %s allows it', async ([, config, files, args]) => {
    const { ran } = await drive(projectWith(config, files), ['--split=2/2', ...args]);
    expect(ran).toHaveLength(4);
  });

  const block = fc.tuple(fc.constantFrom('', 'parallel', 'serial', 'default'), fc.nat(3));
  const suite = fc.array(fc.array(block, { minLength: 2, maxLength: 4 }), {
    minLength: 2,
    maxLength: 3,
  });
  const suites = fc.sample(suite, { seed: 2026, numRuns: 4 });

  test.for(suites.map((files, n) => ({ n, files })))(
    'runs each test of a random suite once, and ordered ones together ($n)',
    async ({ n, files }) => {
      const [isFullyParallel, isTimed, isWrapped] = [n < 2, n % 2 === 1, n === 1 || n === 2];
      const [all, together] = [[], []];
      const sources = files.map((blocks, file) => {
        const inFileOrder = [];
        const pieces = blocks.map(([mode, more], at) => {
          const titles = numbered(`f${file}b${at}t`, 2 + more);
          all.push(...titles);
          if (mode !== 'parallel' && !isFullyParallel) inFileOrder.push(...titles);
          else if (mode === 'serial' || mode === 'default') together.push(titles);
          return mode ? inMode(mode, tests(...titles)) : tests(...titles);
        });
        together.push(inFileOrder);
        return [`${file}.test.js`, pieces.join('')];
      });
      const project = projectWith(`fullyParallel: ${isFullyParallel}`, Object.fromEntries(sources));
      if (isTimed) await drive(project, ['--out=last.subunit']);

      const parts = [];
      for (const index of [1, 2, 3]) {
        const flags = [`--split=${index}/3`, ...(isTimed ? ['--timings=last.subunit'] : [])];
        parts.push(await (isWrapped ? underRun : drive)(project, flags));
        project.write({ [`${index}.subunit`]: parts.at(-1).bytes });
      }
      expect(parts.flatMap(({ ran }) => ran).sort()).toEqual(all.sort());
      expect(parts.flatMap(({ outcomes }) => Object.keys(outcomes))).toHaveLength(all.length);
      for (const titles of together.filter(({ length }) => length > 0)) {
        expect(parts.filter(({ ran }) => titles.some((x) => ran.includes(x)))).toHaveLength(1);
      }
      const merged = await project.testwire([
        'show',
        '--complete',
        ...[1, 2, 3].map((x) => `${x}.subunit`),
      ]);
      expect(merged.code, merged.stdout + merged.stderr).toBe(0);
    },
  );

  test.for([
    ['tests', 'fullyParallel: true', 2],
    ['files', '', 3],
  ])('a retry keeps to the %s that its part was dealt', async ([, config, size]) => {
    const flaky = (x) => `it('${x}', () => {
      const fs = require('node:fs');
      if (!fs.existsSync('${x}')) throw Error(fs.writeFileSync('${x}', ''));
    });`;
    const files = numbered('f', 6).map((x) => [`${x}.test.js`, flaky(`${x}a`)]);
    const inOneFile = { 'all.test.js': numbered('t', 4).map(flaky).join('') };
    const project = projectWith(config, config ? inOneFile : Object.fromEntries(files));
    const { outcomes, code, stderr } = await drive(project, [
      '--split=2/2',
      '--retries=1',
      '--exit-code',
    ]);
    expect([code, Object.values(outcomes)], stderr).toEqual([0, Array(size).fill('success flaky')]);
  });
});

describe.skipIf(!canSelect).concurrent('testwire run', () => {
  test('lists and selects with the ids of a run, and without side effects', async () => {
    const project = projectWithDependencies(`reporter: './team.js', globalSetup: './global.js'`, {
      'team.js': SUBCLASS,
      'global.js': `module.exports = () => require('node:fs').appendFileSync('trace', 'global\\n');`,
      'test-results/kept.png': '',
    });
    const listing = await underRun(project, ['--list']);
    const all = idsOf('e2e', 'setup', 'teardown', 'unit').map((id) => `team.${id}`);
    expect([listing.code, listing.listed.sort()], listing.stderr).toEqual([0, all]);
    expect([bodies(listing.ran), project.has('test-results/kept.png')]).toEqual([[], true]);

    const id = 'team.unit.unit.test.js.two';
    const selection = await underRun(project, ['--load-list=-'], [], id);
    expect(selection.outcomes, selection.stderr).toEqual({ [id]: 'success' });
    expect(bodies(selection.ran)).toEqual(['global', 'unit two']);

    const elsewhere = await underRun(project, ['--load-list=-'], [], 'other.b.test.js.t');
    expect([elsewhere.code, elsewhere.outcomes], elsewhere.stderr).toEqual([0, {}]);
  });

  test('hears a test once from two entries, and nothing from a run that it starts', async () => {
    const entries = ['a', 'b'].map((x) => ['testwire/playwright', { outputFile: `${x}.subunit` }]);
    const project = projectWith(`reporter: ${JSON.stringify(entries)}`, {
      'a.test.js': `it('outer', () => {
        const env = { ...process.env, TEST_WORKER_INDEX: undefined };
        require('node:child_process').execSync('playwright test -c inner/inner.config.js', { env });
      });`,
      'inner/inner.config.js': `module.exports = { testMatch: 'in.js', reporter: 'testwire/playwright' };`,
      'inner/in.js': `require('@playwright/test').test('inner', () => {});`,
    });
    const { tests, stderr } = await underRun(project, []);
    expect(
      tests.map(({ id, status }) => [id, status]),
      stderr,
    ).toEqual([['a.test.js.outer', 'success']]);
    expect((await project.subunit('inner/playwright.subunit')).outcomes).toEqual({
      'in.js.inner': 'success',
    });
  });
});
