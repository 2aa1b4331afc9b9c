// Plugins and versions that change what is in the page.
import { describe, expect, test } from 'vitest';
import { driveKarma, editing, karmaProject, runKarma } from '../adapters/karma-project.js';
import { needs } from '../support/programs.js';

const SPECS = {
  'a.test.js': `describe('s', () => {
    it('logs', () => console.log('<hello>'));
    it('fails', () => { console.log('<fails>'); fail('boom'); });
    it('waits', () => pending('not yet'));
  });`,
};

test.concurrent.each([[['kjhtml', 'subunit']], [['subunit', 'kjhtml']]])(
  'karma-jasmine-html-reporter boots a second Jasmine, which is followed: %j',
  async (reporters) => {
    const plugins = `'karma-jasmine-html-reporter'`;
    const project = karmaProject('jasmine', SPECS, { plugins, reporters });
    const { report, said } = await runKarma(project);
    expect(report.byId['s.logs'].text.stdout, said).toBe("'<hello>'\n");
    expect(report.byId['s.waits'].text.reason).toBe('not yet');
    if (reporters[0] === 'subunit') return;
    const { ran, code } = await driveKarma(project, [], ['s.logs']);
    expect([ran, code]).toEqual([['hello'], 0]);
  },
);

test.concurrent(
  'Jasmine 6 selects past a focus, and has no patch to complain of',
  async (context) => {
    needs(context, 'chromium');
    const plugins = editing(`config.files.find((x) => x.pattern.endsWith('/jasmine.js')).pattern =
    require('jasmine-6').files.path + '/jasmine.js';`);
    const files = {
      ...SPECS,
      'b.test.js': `fit('focused', () => console.log('<focused>'));
      it('version', () => console.log('<' + parseInt(jasmine.version) + '>'));`,
    };
    const project = karmaProject('jasmine', files, {
      plugins,
      frameworks: ['jasmine', 'edit'],
      browsers: ['One'],
    });
    const { report, stderr } = await driveKarma(project, [], ['version']);
    expect(report.outcomes, stderr).toEqual({ version: 'success' });
    expect(stderr.match(/<\w+>/g)).toEqual(['<6>']);
    expect(stderr).not.toMatch(/monkey/i);
  },
);

describe.each(['jasmine', 'mocha'])('karma-parallel with %s', (framework) => {
  // The suites are dealt out in turn, but for the last, which runs in every browser.
  const source = `
    describe('same', () => { it('title', () => console.log('<first>')); });
    describe('same', () => { it('title', () => { console.log('<second>'); throw new Error('boom'); }); });
    describe('outer', () => { describe('inner', () => { it('waits'); }); });
    describe('[always] shared', () => { it('passes', () => {}); });`;
  const project = (executors) =>
    karmaProject(
      framework,
      { 'a.test.js': source },
      {
        frameworks: ['parallel', framework],
        plugins: `'karma-parallel'`,
        parallelOptions: { executors },
      },
    );

  test.concurrent('gives each test one id, whichever browser runs it', async () => {
    const { report, said } = await runKarma(project(3));
    expect(report.tests.map((x) => `${x.id} ${x.route} ${x.outcome}`).sort(), said).toEqual([
      '[always] shared.passes null success',
      'outer.inner.waits null skip',
      'same.title null success',
      'same.title~2 null fail',
    ]);
  });

  test.concurrent('selects by that id', async () => {
    const { report, ran, code, stderr } = await driveKarma(project(2), [], ['jsdom.same.title~2']);
    expect(report.outcomes, stderr).toEqual({ 'jsdom.same.title~2': 'fail' });
    expect([ran, code]).toEqual([['second'], 1]);
  });
});

test.concurrent.for([
  ['results.exitCode = 1', 1],
  ['', 0],
])('a known failure does not cover a reporter that does "%s"', async ([body, status]) => {
  const reporter = `function () { this.onRunComplete = (_, results) => { ${body} }; }`;
  const project = karmaProject(
    'jasmine',
    { 'a.test.js': `it('known', () => fail('boom')); it('passes', () => {});`, known: 'known' },
    { plugins: `{ 'reporter:strict': ['type', ${reporter}] }`, reporters: ['strict', 'subunit'] },
  );
  const { code, stderr } = await project.testwire(['karma', '--known', 'known', '--out', 'r']);
  expect([code, stderr.includes('running whatever')], stderr).toEqual([status, status === 1]);
});

describe('a framework that cannot be followed', () => {
  const RAN = `console.log('<ran>')`;
  const rename = (owner, key) => `${owner}.renamed = ${owner}.${key}; delete ${owner}.${key};`;
  const pages = {
    jasmine: `it('one', () => ${RAN}); __karma__.start = () => jasmine.getEnv().execute();`,
    mocha: `it('one', () => ${RAN}); ${rename('mocha.suite', '_onlyTests')}
      mocha.suite.hasOnly = () => false;`,
    qunit: `QUnit.test('one', (assert) => assert.ok(${RAN} ?? true));
      QUnit.config.queue[0] = QUnit.config.queue[0].bind();`,
  };

  test.concurrent.each(Object.keys(pages))('%s is refused before a test runs', async (name) => {
    const project = karmaProject(name, { 'a.test.js': pages[name] });
    const { ran, code, stderr } = await driveKarma(project, ['--list']);
    expect(stderr).toMatch(/lacks .*, which listing and selecting need/);
    expect([ran, code]).toEqual([[], 2]);
  });

  test.concurrent('nor can a web server whose listeners are out of reach', async () => {
    const hide = `function (server) {
      server.prependOnceListener('listening', () => { server.get('webServer').listeners = undefined; });
    }`;
    const project = karmaProject(
      'jasmine',
      { 'a.test.js': `it('one', () => ${RAN});` },
      { plugins: `{ 'framework:hide': ['factory', ${hide}] }`, frameworks: ['jasmine', 'hide'] },
    );
    const { ran, code, stderr } = await driveKarma(project, [], ['one']);
    expect(stderr).toMatch(/lacks a web server with a listener for 'request'/);
    expect([ran, code]).toEqual([[], 2]);
  });

  test.concurrent("is reported from Karma's results, with a warning", async () => {
    const { report, said } = await runKarma(karmaProject('mocha', { 'a.test.js': pages.mocha }));
    expect(said).toMatch(/Mocha [\d.]+ lacks Suite#_onlyTests, so the report has only Karma's/);
    expect(report.outcomes).toEqual({ one: 'success' });
  });
});

describe('code frames', () => {
  test.concurrent("come through webpack's source map, for a timeout too", async () => {
    const files = {
      'a.test.js': `import { boom } from './lib.js';\nit('throws', () => boom());\nit('hangs', (done) => {}, 20);`,
      'lib.js': `\nexport function boom() { throw new Error('boom'); }`,
    };
    const project = karmaProject('jasmine', files, {
      frameworks: ['jasmine', 'webpack'],
      preprocessors: { '*.test.js': 'webpack' },
      webpack: { devtool: 'inline-source-map' },
      plugins: `'karma-webpack'`,
    });
    const { byId } = (await runKarma(project)).report;
    expect(byId.throws.text.traceback).toMatch(/> 2 \| export function boom[^]*\(lib\.js:2:\d+\)/);
    expect(byId.hangs.text.traceback).toMatch(/> 3 \| it\('hangs'/);
  });

  test.concurrent('come from basePath, and never from lines that have moved', async () => {
    const files = {
      'web/a.test.js': `it('plain', () => fail('one'));`,
      'web/b.test.js': `it('moved', () => fail('two'));\n// innocent`,
    };
    const project = karmaProject('jasmine', files, {
      basePath: 'web',
      preprocessors: { 'b.test.js': 'shift' },
      plugins: `{ 'preprocessor:shift': ['value', (text, file, done) => done('\\n' + text)] }`,
    });
    const { byId } = (await runKarma(project)).report;
    expect(byId.plain.text.traceback).toMatch(/> 1 \| it\('plain'[^]*\(web\/a\.test\.js:1:\d+\)/);
    expect(byId.moved.text.traceback).toMatch(/b\.test\.js:2:\d+\) \(after preprocessing\)/);
    expect(byId.moved.text.traceback).not.toContain('innocent');
  });
});
