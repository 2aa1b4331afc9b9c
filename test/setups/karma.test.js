// Karma with its common plugins and ways of use.
import { describe, expect, test } from 'vitest';
import { driveKarma, karmaProject, runKarma } from '../adapters/karma-project.js';
import { EXHAUSTIVE } from '../support/depth.js';
import { plainDecode } from '../support/plain-decode.js';
import { readSubunit } from '../support/read-subunit.js';

const RUN = 'karma.__error__';
const OUTSIDE = 'fail outside-test';
const TWO = { 'a.test.js': `it('one', () => {}); it('two', () => {});` };

describe('beside karma-subunit-reporter', () => {
  const source = `
    describe('outer suite', () => {
      it('passes', () => {});
      describe('inner \\t suite.é', () => {
        it('fails here', () => { throw new Error('boom'); });
        xit('is skipped', () => {});
      });
      it('comes after', () => {});
    });
    it('top level', () => {});`;
  // Both are named `subunit` and read `subunitReporter`, so the old one gets another name and file.
  const OLD = `{ 'reporter:old': ['factory', function (helper, logger, config) {
    const [, Reporter] = require('karma-subunit-reporter')['reporter:subunit'];
    const old = new Reporter(helper, logger, { ...config.subunitReporter, outputFile: 'old.subunit' });
    const fs = require('node:fs');
    const { createWriteStream } = fs;
    // It lets Karma exit before its file is written.
    const closed = new Promise((resolve) => {
      fs.createWriteStream = (file, options) =>
        createWriteStream(file, options).on('close', () => file === 'old.subunit' && resolve());
    });
    old.onExit = (done) => void closed.then(() => done());
    return old;
  }] }`;

  async function bothReports(framework, options) {
    const project = karmaProject(
      framework,
      { 'a.test.js': source },
      { reporters: ['subunit', 'old'], plugins: OLD, more: `subunitReporter: ${options}` },
    );
    const { report } = await runKarma(project);
    // Its failures have no text, which our usual reader would not accept.
    const tests = plainDecode(project.bytes('old.subunit')).filter(
      (x) => x.status !== 'inprogress',
    );
    expect(tests).toHaveLength(5);
    return [report, { tests }];
  }

  const tagsById = ({ tests }, left) =>
    Object.fromEntries(tests.map((x) => [x.id, x.tags.filter((tag) => !left.test(tag)).sort()]));

  test.concurrent.each([
    'undefined',
    `{ slug: true, separator: '::', tags: ['a', 'b'] }`,
    `{ slug: true, separator: '', normalize: (parts) => parts.map((x) => x.replace(/\\s/g, '-')) }`,
  ])('Jasmine gets the same ids and tags with %s', async (options) => {
    const [ours, old] = await bothReports('jasmine', options);
    // A tab is one of the control characters that ours escapes.
    old.tests.forEach((x) => (x.id = x.id.replace('\t', '\\t')));
    expect(tagsById(ours, /^worker-/)).toEqual(tagsById(old, /^worker-/));
  });

  test.concurrent('Mocha gets the same ids, and a number after "spec-"', async () => {
    const [ours, old] = await bothReports('mocha', '{ slug: true }');
    expect(tagsById(ours, /^(worker|spec)-\d$/)).toEqual(tagsById(old, /^spec-$/));
  });

  test.concurrent('ours takes over when it is listed after the old one', async () => {
    const more = `plugins: ['karma-*', 'testwire/karma']`;
    const { report } = await runKarma(karmaProject('jasmine', { 'a.test.js': source }, { more }));
    expect(report.failureText).toContain('boom');
  });
});

describe.each(['jasmine', 'mocha', 'qunit'])('%s', (framework) => {
  const prelude = {
    jasmine: 'var before = beforeAll;',
    mocha: '',
    qunit: `var hooks, before = (hook) => hooks.before(hook);
      var describe = (name, body) => QUnit.module(name, (given) => { hooks = given; body(); });
      var it = (name, body) => QUnit.test(name, (assert) => { assert.expect(0); body(); });`,
  }[framework];

  test.concurrent('lists without running, and names a file that does not load', async () => {
    const project = karmaProject(framework, {
      'a.test.js': `${prelude} describe('s', () => {
        before(() => console.log('<hook>'));
        for (const title of ['x', 'x', 'y']) it(title, () => console.log('<body>'));
      });`,
    });
    const { report, ran, code, stderr } = await driveKarma(project, ['--list']);
    expect([report.listed, ran, code], stderr).toEqual([['s.x', 's.x~2', 's.y'], [], 0]);

    project.write({ 'b.test.js': '}' });
    const broken = await driveKarma(project, ['--list']);
    expect(broken.stderr).toMatch(/testwire: [^]*b\.test\.js/);
    expect(broken.code).toBe(2);
  });

  test.runIf(EXHAUSTIVE)('selects 50,000 ids', async () => {
    const project = karmaProject(framework, {
      'a.test.js': `${prelude} for (let s = 0; s < 501; s++) {
        describe('s' + s, () => { for (let t = 0; t < 100; t++) it('t' + t, () => {}); });
      }`,
    });
    const ids = Array.from({ length: 50_000 }, (_, n) => `s${Math.floor(n / 100) + 1}.t${n % 100}`);
    const { report, code, stderr } = await driveKarma(project, [], ids);
    expect(code, stderr.slice(-2000)).toBe(0);
    expect(Object.keys(report.outcomes).sort().join()).toBe(ids.sort().join());
  });
});

test.concurrent('QUnit 2.10, which fails a run of no tests, can be listed', async () => {
  const plugins = `{ 'framework:old': ['factory', function (config) {
    config.files.find((x) => x.pattern.endsWith('/qunit.js')).pattern = require.resolve('old-qunit');
  }] }`;
  const files = { 'a.test.js': `QUnit.test(QUnit.version, (assert) => assert.ok(true));` };
  const project = karmaProject('qunit', files, { plugins, frameworks: ['qunit', 'old'] });
  const { report, code, stderr } = await driveKarma(project, ['--list']);
  expect([report.listed, code], stderr).toEqual([['2.10.1'], 0]);
});

test.concurrent('Mocha: .only and delay keep the ids of repeats', async () => {
  const source = `setTimeout(() => { it('x', () => {}); it.only('x', () => {}); run(); }, 500);`;
  const project = karmaProject(
    'mocha',
    {
      'a.test.js': `const start = __karma__.start;
      __karma__.start = (config) => { start(config); ${source} };`,
    },
    { client: { mocha: { delay: true } } },
  );
  expect((await runKarma(project)).report.outcomes).toEqual({ 'x~2': 'success' });
  expect((await driveKarma(project, [], ['x'])).report.outcomes).toEqual({ x: 'success' });
});

test.concurrent('Mocha: a failure that karma-mocha leaves out is reported', async () => {
  const source = `describe('s', () => {
    it('twice', (done) => { done(); setTimeout(done); });
    it('waits', () => new Promise((resolve) => setTimeout(resolve, 200)));
  });`;
  const { report, code } = await runKarma(karmaProject('mocha', { 'a.test.js': source }));
  expect([report.outcomes['s.__error__'], code]).toEqual([OUTSIDE, 0]);
  expect(report.failureText).toContain('done() called multiple times');
});

test.concurrent("Jasmine's shards add up to one run", async () => {
  const bytes = [];
  for (const shardIndex of [0, 1]) {
    const project = karmaProject('jasmine', TWO, {
      client: { shardIndex, totalShards: 2 },
      subunitReporter: { outputFile: '{shard}.subunit' },
    });
    await project.run(['karma', 'start']);
    bytes.push(project.bytes(`${shardIndex + 1}.subunit`));
  }
  const { outcomes } = await readSubunit(Buffer.concat(bytes));
  expect(outcomes).toEqual({ one: 'success', two: 'success' });
});

describe('karma-coverage', () => {
  const files = { ...TWO, 'lib.js': 'function unused() { return 1; }' };
  const settings = {
    files: ['lib.js', 'a.test.js'],
    preprocessors: { 'lib.js': 'coverage' },
    reporters: ['subunit', 'coverage'],
    coverageReporter: { type: 'text-summary', check: { global: { functions: 100 } } },
    plugins: `'karma-coverage'`,
  };

  test.concurrent('fails a run below its threshold, but no selection', async () => {
    const project = karmaProject('jasmine', files, settings);
    const { report, code } = await runKarma(project);
    expect([report.outcomes, code]).toEqual([
      { one: 'success', two: 'success', [RUN]: OUTSIDE },
      1,
    ]);
    expect(report.failureText).toMatch(/Coverage for functions \(0%\)/);

    const selected = await driveKarma(project, [], ['one']);
    expect([selected.report.outcomes, selected.code]).toEqual([{ one: 'success' }, 0]);
    expect(selected.stderr).toContain('Coverage summary');
  });

  test.concurrent('is heard by a program, whose own exit status is not', async () => {
    const project = karmaProject('jasmine', files, settings);
    project.write({
      'run.js': `const { config, Server } = require('karma');
        const parsed = config.parseConfig(__dirname + '/karma.conf.js', {}, { throwErrors: true });
        if (process.argv[2]) delete parsed.coverageReporter.check;
        new Server(parsed, () => process.exit(process.argv[2] ? 3 : 0)).start();`,
    });
    await project.run(['node', 'run.js']);
    expect((await project.subunit('karma.subunit')).failureText).toContain('Coverage for');
    await project.run(['node', 'run.js', 'lenient']);
    expect((await project.subunit('karma.subunit')).failed).toBe(false);
  });
});

test.concurrent('karma-webpack: errors point into the source, and selection works', async () => {
  const source = `import { boom } from './lib.js';\nit('one', () => {});\nit('two', () => boom());`;
  const project = karmaProject(
    'jasmine',
    { 'a.test.js': source, 'lib.js': `export function boom() { throw new Error('boom'); }` },
    {
      frameworks: ['jasmine', 'webpack'],
      preprocessors: { '*.test.js': 'webpack' },
      webpack: {},
      plugins: `'karma-webpack'`,
    },
  );
  const { report, stderr } = await driveKarma(project, [], ['two']);
  expect(report.outcomes, stderr).toEqual({ two: 'fail' });
  expect(report.failureText).toContain('lib.js');
});

test.concurrent('karma-requirejs: tests that load late are listed', async () => {
  const project = karmaProject(
    'jasmine',
    {
      'a.test.js': `define(() => { ${TWO['a.test.js']} });`,
      'main.js': `require.config({ baseUrl: '/base', deps: ['a.test'], callback: __karma__.start });`,
    },
    {
      frameworks: ['jasmine', 'requirejs'],
      files: [{ pattern: 'a.test.js', included: false }, 'main.js'],
      urlRoot: '/runner/',
      proxies: { '/base/': '/runner/base/' },
      plugins: `'karma-requirejs'`,
    },
  );
  const { report, stderr } = await driveKarma(project, ['--list']);
  expect(report.listed, stderr).toEqual(['one', 'two']);
});

test.concurrent("another test framework is reported from Karma's results", async () => {
  const project = karmaProject(
    'own',
    {
      'a.test.js': `__karma__.start = () => {
        __karma__.result({ suite: ['s'], description: 'passes', success: true, time: 5 });
        __karma__.result({ suite: [], description: 'fails', success: false, log: ['boom'] });
        __karma__.result({ suite: [], description: 'skips', success: true, skipped: true });
        __karma__.complete();
      };`,
    },
    { frameworks: [] },
  );
  const { report } = await runKarma(project);
  expect(report.outcomes).toEqual({ 's.passes': 'success', fails: 'fail', skips: 'skip' });
  expect(report.failureText).toBe('boom\n');

  const { code, stderr } = await driveKarma(project, ['--list']);
  expect(stderr).toContain('need karma-jasmine, karma-mocha or karma-qunit');
  expect(code).toBe(2);
});

test.concurrent('the command says what is wrong with a config', async () => {
  const project = karmaProject(
    'jasmine',
    { 'bad.js': `throw new Error('boom');` },
    { browsers: [] },
  );
  for (const [args, message] of [
    [[], 'the config has no browsers'],
    [['start', 'bad.js'], /cannot load .*bad\.js[^]*boom/],
  ]) {
    const { code, stderr, report } = await driveKarma(project, args);
    expect(stderr).toMatch(message);
    expect([report.outcomes, code]).toEqual([{ [RUN]: OUTSIDE }, 2]);
  }
});
