// Karma under `testwire run`, in parts, and started by a program.
import { describe, expect, test } from 'vitest';
import { driveKarma, karmaProject, wrapKarma } from '../adapters/karma-project.js';
import { Project } from '../support/project.js';

const PROGRAM = `const { config, Server } = require('karma');
  const run = (overrides) => new Promise((done) => {
    const parsed = config.parseConfig(__dirname + '/karma.conf.js', overrides, { throwErrors: true });
    new Server(parsed, done).start();
  });`;

test.concurrent('a program whose config would watch is listed and selected, once', async () => {
  const files = {
    'a.test.js': `for (const x of ['one', 'two']) it(x, () => console.log('<' + x + '>'));`,
    'run.js': `${PROGRAM} run({}).then((status) => process.exit(status));`,
  };
  const project = karmaProject('jasmine', files, { singleRun: false, restartOnFileChange: true });
  const wrap = (flags, ids) => wrapKarma(project, flags, ids, ['node', 'run.js']);

  const listing = await wrap(['--list']);
  expect([listing.report.listed, listing.ran], listing.stderr).toEqual([['one', 'two'], []]);
  const { report, ran, code } = await wrap([], ['two']);
  expect([report.outcomes, ran, code]).toEqual([{ two: 'success' }, ['two'], 0]);
  expect([listing.code, project.has('karma.subunit')]).toEqual([0, false]);
});

test.concurrent('a program that fails for its first run says so in the second report', async () => {
  const project = karmaProject('jasmine', {
    'a.test.js': `it('first', () => fail('boom'));`,
    'b.test.js': `it('second', () => {});`,
    'run.js': `${PROGRAM} run({ files: ['a.test.js'] }).then(async (status) => {
      process.exit(status + (await run({ files: ['b.test.js'] })));
    });`,
  });
  await project.run(['node', 'run.js']);
  const { outcomes, failureText } = await project.subunit('karma.subunit');
  expect(outcomes).toEqual({ second: 'success', 'karma.__error__': 'fail outside-test' });
  expect(failureText).toMatch(/first[^]*boom/);
});

describe('a suite without tests', () => {
  const project = (settings) => karmaProject('jasmine', { 'a.test.js': '' }, settings);

  test.concurrent('fails a listing and a part, as it fails a run', async () => {
    const listing = await wrapKarma(project(), ['--list']);
    expect(listing.stderr).toContain('failOnEmptyTestSuite');
    expect(listing.code).toBe(2);
    const part = await driveKarma(project(), ['--split', '1/2']);
    expect(part.report.failureText).toContain('failOnEmptyTestSuite');
  });

  test.concurrent('is listed if the config allows it', async () => {
    const { code, stderr } = await driveKarma(project({ failOnEmptyTestSuite: false }), ['--list']);
    expect(code, stderr).toBe(0);
  });
});

test.concurrent.each(['jasmine', 'mocha'])('%s: hooks weigh in a split', async (framework) => {
  const source = `
    describe('slow', () => {
      (window.beforeAll ?? before)((done) => { setTimeout(done, 1500); });
      it('one', () => {});
    });
    for (const name of ['a', 'b', 'c']) describe(name, () => { it('one', () => {}); });`;
  const project = karmaProject(framework, { 'a.test.js': source });
  const whole = await wrapKarma(project, []);
  const timings = whole.report.tests.flatMap((x) => x.facts?.timings ?? []);
  expect(timings.find((x) => x.titles[0] === 'slow').duration).toBeGreaterThan(1400);

  project.write({ 'last.subunit': whole.bytes });
  const parts = [];
  for (const share of ['1/2', '2/2']) {
    const { report } = await wrapKarma(project, ['--split', share, '--timings', 'last.subunit']);
    parts.push(Object.keys(report.outcomes).sort().join());
  }
  expect(parts.sort()).toEqual(['a.one,b.one,c.one', 'slow.one']);
});

test.concurrent('the command shows a config its arguments, and prints what tests log', async () => {
  const files = { 'a.test.js': `it('logs', () => dump(__karma__.config.args.join(' ')));` };
  const project = karmaProject('jasmine', files, {
    more: 'client: { args: process.argv.slice(2) }',
  });
  const { stderr } = await driveKarma(project, ['--target=staging']);
  expect(stderr).toContain("DUMP: 'start --target=staging'");
});

test.concurrent('the command sends an Angular project to "testwire run"', async () => {
  const project = Project.example('angular');
  project.write({ 'karma.conf.js': `module.exports = (c) => c.set({ files: ['vendor.js'] });` });
  for (const cwd of ['.', 'src']) {
    const { code, stderr } = await project.testwire(['karma', '--list'], { cwd });
    expect(stderr).toContain('"testwire run -- npx ng test --watch=false"');
    expect(code).toBe(2);
  }
});

test.concurrent(
  'a listing is refused while Angular watches, since it would never end',
  async () => {
    const project = karmaProject(
      'jasmine',
      {},
      {
        singleRun: false,
        reporters: ['subunit', 'angular-polyfills'],
        plugins: `{ 'reporter:angular-polyfills': ['value', {}] }`,
      },
    );
    const { code, stderr } = await wrapKarma(project, ['--list']);
    expect(stderr).toContain('Add "--watch=false"');
    expect(code).toBe(2);
  },
);
