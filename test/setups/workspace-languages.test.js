// Real writers of JUnit XML and TAP, read beside Vitest and counted against their own totals.
import { JSDOM } from 'jsdom';
import { afterAll, describe, expect, test } from 'vitest';
import { readReport } from '../../dist/reports.js';
import { closeBrowser, test as testWithPage } from '../html/support.js';
import { needs, PYTHON } from '../support/programs.js';
import { Project } from '../support/project.js';

const PYTEST = `${PYTHON} -m pytest -q --junitxml=reports/pytest.xml`;
const OUT = ['--collect', 'reports/*.xml', '--out', 'all.subunit'];

function workspace(script, files) {
  return new Project({
    'package.json': JSON.stringify({ workspaces: ['web', 'api'] }),
    'web/package.json': JSON.stringify({ name: 'web', scripts: { test: script } }),
    'web/cart.test.js': `describe('cart', () => { it('adds', () => {}); it.skip('waits'); });`,
    'api/package.json': JSON.stringify({
      name: 'api',
      scripts: { test: PYTEST.replace('reports/', '../reports/') },
    }),
    ...files,
  });
}

/** Fails the first time that it runs. */
const FLAKY = {
  js: `import fs from 'node:fs';
    it('settles', () => { const seen = fs.existsSync('seen'); fs.writeFileSync('seen', ''); expect(seen).toBe(true); });`,
  py: `import os\ndef test_settles():\n    seen = os.path.exists('seen'); open('seen', 'w'); assert seen\n`,
};

async function countsIn(project, file) {
  const counts = {};
  for await (const { status } of readReport(project.path(file))) {
    counts[status] = (counts[status] ?? 0) + 1;
  }
  return counts;
}

describe.concurrent('a workspace with Vitest and pytest', () => {
  const ALL = ['--', 'npm', 'test', '--workspaces'];
  const VITEST = 'vitest run --globals --reporter=junit --outputFile=../reports/vitest.xml';

  afterAll(closeBrowser);

  testWithPage(
    'gives one page, one JUnit file and one verdict from one command',
    async ({ open, skip }) => {
      needs({ skip }, 'pytest');
      const python = (total) => ({
        'api/test_tax.py': `def test_adds(): pass\ndef test_rounds(): assert 119 == ${total}\n`,
      });
      const project = workspace(VITEST, python(120));
      const reports = ['--report', 'reports/junit.xml', '--report', 'report.html'];
      const run = () => project.testwire(['run', '--collect', 'reports/*.xml', ...reports, ...ALL]);

      const red = await run();
      expect([red.code, red.stdout], red.stderr).toEqual([
        1,
        expect.stringMatching(/assert 119 == 120[^]*FAIL {2}1 failed, 2 passed, 1 skipped/),
      ]);
      const xml = new JSDOM(project.read('reports/junit.xml'), { contentType: 'text/xml' });
      const cases = [...xml.window.document.querySelectorAll('testcase')].map((x) =>
        [x.getAttribute('classname'), x.getAttribute('name'), x.querySelector('failure') && '!']
          .join(' ')
          .trim(),
      );
      expect(cases).toEqual([
        'web.cart_test cart › adds',
        'web.cart_test cart › waits',
        'test_tax test_adds',
        'test_tax test_rounds !',
      ]);
      const { verdict, totals } = await open(project.path('report.html'));
      expect(await verdict.innerText()).toBe('Failed');
      expect((await totals.allInnerTexts()).join(' ')).toMatch(
        /1\s+failed.*2\s+passed.*1\s+skipped/is,
      );

      project.write(python(119));
      const green = await run();
      expect([green.code, green.stdout]).toEqual([
        0,
        expect.stringContaining('3 passed, 1 skipped'),
      ]);
    },
  );

  test.for([
    ['pytest', { 'api/test_a.py': FLAKY.py }, { 'test_a.test_settles': 'success flaky' }],
    [
      'Vitest',
      { 'web/a.test.js': FLAKY.js, 'api/test_a.py': 'def test_a(): pass\n' },
      { 'web.a.test.js.settles': 'success flaky', 'test_a.test_a': 'success' },
    ],
  ])('retries a flaky test of %s', async ([, files, outcomes], context) => {
    needs(context, 'pytest');
    const project = workspace(VITEST, files);
    const { code, stderr } = await project.testwire(['run', '--retries', '1', ...OUT, ...ALL]);
    expect([code, (await project.subunit('all.subunit')).outcomes], stderr).toEqual([
      0,
      {
        'web.cart.test.js.cart.adds': 'success',
        'web.cart.test.js.cart.waits': 'skip',
        ...outcomes,
      },
    ]);
  });
});

describe.concurrent('the counts are those of the writer', () => {
  test('pytest', async (context) => {
    needs(context, 'pytest');
    const project = new Project({
      'test_a.py': [
        'import pytest',
        '@pytest.fixture\ndef broken(): raise RuntimeError',
        'def test_setup(broken): pass',
        "@pytest.mark.parametrize('n', [1, 2, 3])\ndef test_odd(n): assert n % 2",
        '@pytest.mark.skip\ndef test_skip(): pass',
        '@pytest.mark.xfail\ndef test_known(): assert 0\n',
      ].join('\n'),
      'test_b.py': 'import absent\n',
    });
    const { stdout } = await project.run([...PYTEST.split(' '), '--continue-on-collection-errors']);
    expect(stdout).toContain('1 failed, 2 passed, 1 skipped, 1 xfailed, 2 errors');
    const counts = await countsIn(project, 'reports/pytest.xml');
    expect(counts).toEqual({ fail: 3, success: 2, skip: 1, xfail: 1 });
  });

  test('gotestsum', async (context) => {
    needs(context, 'gotestsum');
    const project = new Project({
      'go.mod': 'module example.invalid/m\n',
      'a_test.go': `package m
        import "testing"
        func TestAdds(t *testing.T) {}
        func TestParts(t *testing.T) {
          t.Run("bad", func(t *testing.T) { t.Fatal("no") })
          t.Run("late", func(t *testing.T) { t.Skip("later") })
        }`,
    });
    const { stdout } = await project.run(['gotestsum', '--junitfile', 'go.xml', '--', '-vet=off']);
    expect(stdout).toContain('DONE 4 tests, 1 skipped, 2 failures');
    expect(await countsIn(project, 'go.xml')).toEqual({ fail: 2, success: 1, skip: 1 });
  });

  const TESTS = `describe('a > b', () => {
    it('passes # 1', () => {}); it('fails', () => { throw new Error('no <good>'); }); it.skip('waits', () => {});
  });`;
  test.for([
    'mocha a.test.cjs -R xunit',
    'mocha a.test.cjs -R tap',
    'vitest run --globals --reporter=junit',
    'vitest run --globals --reporter=tap',
    'node --test --test-reporter=junit',
    'node --test --test-reporter=tap',
  ])('%s, which counts once beside its live run', async (command) => {
    const prelude = command.startsWith('node')
      ? `const { describe, it } = require('node:test');`
      : '';
    const project = new Project({ 'a.test.cjs': prelude + TESTS });
    const script = ['sh', '-c', `${command} > written`];
    await project.testwire([
      'run',
      '--collect',
      'written',
      '--out',
      'all.subunit',
      '--',
      ...script,
    ]);
    for (const file of ['written', 'all.subunit']) {
      expect(await countsIn(project, file), file).toEqual({ success: 1, fail: 1, skip: 1 });
    }
  });
});
