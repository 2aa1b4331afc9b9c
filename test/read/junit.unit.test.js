// JUnit XML in the dialects of its writers. test/setups/workspace-languages.test.js has real ones.
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { readTimings } from '../../packages/reports/read/timings.ts';
import { Project } from '../support/project.js';
import { Unreadable } from '../../shared/subunit/limits.ts';
import { JunitReport } from '../../packages/views/junit/report.ts';
import { finished, join, outcomes, read, result, written } from './streams.js';

const DAMAGE = 'in.__error__ fail';
const suite = (inner, attributes = '') => `<testsuite name="s" ${attributes}>${inner}</testsuite>`;
const testCase = (inner = '', attributes = '') =>
  `<testcase classname="c" name="t" ${attributes}>${inner}</testcase>`;
const one = async (...args) => (await read(suite(testCase(...args))))[0];

describe('ids', () => {
  test.for([
    [
      'pytest',
      suite('<testcase classname="tests.test_a.K" name="test_p[a.b]"/>'),
      'tests.test_a.K.test_p[a.b]',
    ],
    [
      'pytest with files',
      suite('<testcase classname="tests.test_a" name="p" file="tests/test_a.py"/>'),
      'tests.test_a.p',
    ],
    [
      'nextest',
      suite('<testcase classname="app::cli" name="args::parses"/>'),
      'app::cli.args::parses',
    ],
    [
      'PHPUnit',
      suite(
        suite('<testcase name="testA" class="A\\BTest" classname="A.BTest" file="/x/BTest.php"/>'),
      ),
      'A.BTest.testA',
    ],
    ['Vitest', suite('<testcase classname="src/a.test.ts" name="b &gt; c"/>'), 'src/a.test.ts.b.c'],
    [
      'jest-junit',
      suite('<testcase classname="b c" name="b c" file="a.test.js"/>'),
      'a.test.js.b c',
    ],
    [
      'Playwright',
      '<testsuites id=""><testsuite name="a.spec.ts" hostname="webkit"><testcase classname="a.spec.ts" name="b › c"/></testsuite></testsuites>',
      'webkit.a.spec.ts.b.c',
    ],
    [
      'Cypress',
      `<testsuites><testsuite name="Root Suite" file="e2e/a.cy.js"/>${suite('<testcase name="s logs in" classname="logs in"/>')}</testsuites>`,
      'e2e/a.cy.js.s logs in',
    ],
    ['Node', suite(suite('<testcase name="t" classname="test"/>', 'disabled="0"')), 's.s.t'],
    ['no class', suite('<testcase name="a&#10;b"/>'), 's.a\\nb'],
    ['no names', '<testsuite><testcase/></testsuite>', 'unnamed'],
    ['a namespace', '<j:testsuite xmlns:j="u"><j:testcase name="t"/></j:testsuite>', 't'],
  ])('of %s', async ([, xml, id]) => {
    expect(outcomes(await read(xml))).toEqual([`${id} success`]);
  });

  test('are numbered where they repeat, and none passes for a failure outside tests', async () => {
    const names = ['t~2', 't', 't', '__error__'].map((name) => `<testcase name="${name}"/>`);
    const results = await read(suite(names.join('')));
    expect(results.map(({ id }) => id)).toEqual(['s.t~2', 's.t', 's.t~3', 's.__error__~2']);
  });
});

test.for([
  ['<failure/>', '', 'fail'],
  ['<skipped/><error/>', '', 'fail'],
  ['<rerunFailure/>', '', 'fail'],
  ['<details><failure/></details>', '', 'fail'],
  ['', 'status="failed"', 'fail'],
  ['<failure/>', 'status="passed"', 'fail'],
  ['<skipped/>', '', 'skip'],
  ['', 'status="disabled"', 'skip'],
  ['', 'status="run" result="suppressed"', 'skip'],
  ['<skipped type="pytest.xfail"/>', '', 'xfail'],
  ['<skipped type="todo"/><failure/>', '', 'xfail'],
  ['<system-out><failure/></system-out>', '', 'success'],
  [
    '<properties><property name="testwire.status" value="xfail"/></properties><failure/>',
    '',
    'fail',
  ],
])('a case with %s%s ends as %s', async ([inner, attributes, status]) => {
  expect((await one(inner, attributes)).status).toBe(status);
});

test('a case keeps its errors, output, properties and place, and its tags decide nothing', async () => {
  const read = await one(
    `<properties><property name="tag" value="flaky"/><property name="k">v</property></properties>
     <failure message="1 != 2" type="AssertionError">def t():\na.py:8: AssertionError</failure>
     <error message="teardown">Error: teardown\n at x</error>
     <system-out>out <![CDATA[<b>]]></system-out><system-err>&#27;[31mé &#x7;&#55357;&#56832;</system-err>`,
    'file="a.py" line="3"',
  );
  expect(read.files).toEqual({
    traceback: '1 != 2\n\ndef t():\na.py:8: AssertionError\n\nError: teardown\n at x\n',
    stdout: 'out <b>',
    stderr: 'é \x07😀',
    properties: 'k: v\n',
  });
  expect(read).toMatchObject({
    tags: ['flaky'],
    flaky: undefined,
    place: { file: 'a.py', line: 3 },
  });
  expect(read.errors[0]).toMatchObject({ id: 'AssertionError', file: 'a.py', line: 8 });
});

test("Surefire's reruns are attempts", async () => {
  const attempt = (name) =>
    `<${name} message="no"><stackTrace>E: no</stackTrace><system-out>first</system-out></${name}>`;
  const flaky = testCase(attempt('flakyFailure') + attempt('flakyError'));
  const results = await read(suite(flaky, 'failures="1"'));
  expect(results).toMatchObject([{ status: 'success', flaky: true, attempts: [{}, {}] }]);
  expect(results[0].files).toMatchObject({
    'traceback-attempt-2': 'E: no\n',
    'stdout-attempt-1': 'first',
  });
  const failed = await one(`<failure/>${attempt('rerunError')}`);
  expect(failed).toMatchObject({
    status: 'fail',
    flaky: undefined,
    attempts: [{ status: 'fail' }],
  });
});

test.for([
  ['an error outside cases', suite(`${testCase()}<error message="boom"/>`), 's.__error__', 'boom'],
  [
    'a count without a failure',
    suite(testCase(), 'errors="2"'),
    's.__error__',
    'counts 2 failures',
  ],
  [
    'such a count in the root',
    `<testsuites failures="1">${suite(testCase())}</testsuites>`,
    'junit.__error__',
    'shows none',
  ],
  [
    "such a count in Node's comments",
    `<testsuites>${suite(testCase('<skipped type="todo"/><failure/>'))}<!-- fail 1 --></testsuites>`,
    'junit.__error__',
    'shows none',
  ],
  [
    'a module that pytest cannot load',
    suite('<testcase classname="" name="a.b"><error message="collection failure"/></testcase>'),
    'a.b.__error__',
    'collection',
  ],
])('%s fails the run', async ([, xml, id, text]) => {
  const failures = (await read(xml)).filter(({ status }) => status === 'fail');
  expect(failures).toMatchObject([
    { id, entry: 'scope', files: { traceback: expect.stringContaining(text) } },
  ]);
});

test.for([
  ['0,25', 250],
  ['1,234.5', 1_234_500],
  ['1.234,5', 1_234_500],
  ['1\u00a0234,5', 1_234_500],
  ['1,000,000', 1e9],
  ['2E-3', 2],
  ['-1', 0],
  ['NaN', 0],
])('a time of %s', async ([time, milliseconds]) => {
  const { start, stop } = await one('', `time="${time}"`);
  expect(stop - start).toBeCloseTo(milliseconds);
});

describe('text', () => {
  const named = (name) => suite(`<testcase name="${name}"/>`);
  const declared = (encoding) => `<?xml version="1.0" encoding="${encoding}"?>\n`;
  const [before, after] = named('|').split('|');

  test.for([
    ['a mark and blank lines', `\ufeff\r\n\r\n${declared('UTF-8')}${named('é')}\r\n\x1a`, 'é'],
    ['Latin-1', Buffer.from(declared('ISO-8859-1') + named('é'), 'latin1'), 'é'],
    ['Latin-1 called UTF-8', Buffer.from(declared('UTF-8') + named('é'), 'latin1'), 'é'],
    ['UTF-8 called UTF-16', declared('UTF-16') + named('é'), 'é'],
    ['Shift JIS', join(declared('Shift_JIS'), before, [0x93, 0xfa, 0x96, 0x7b], after), '日本'],
    [
      'stray bytes elsewhere',
      join(before, 'é"/><system-out>', [0xff, 0, 8], '</system-out></testsuite>'),
      'é',
    ],
    ['a bare ampersand', named('a && b'), 'a && b'],
    ['a log before it', `\n> mocha -R xunit\n\n...${named('é')}`, 'é'],
  ])('with %s', async ([, bytes, name]) => {
    for (const size of [1, 7, Infinity]) {
      expect(outcomes(await read(bytes, size))).toEqual([`s.${name} success`]);
    }
  });

  test('has no entity of a DTD expanded, and none may stand for a result', async () => {
    const dtd = '<!DOCTYPE testsuite [<!ENTITY a "<failure/>"><!ENTITY b SYSTEM "package.json">]>';
    expect(outcomes(await read(dtd + named('&a;&b;')))).toEqual(['s.&a;&b; success']);
    expect(outcomes(await read(dtd + suite(testCase('&a;'))))).toEqual(['c.t success', DAMAGE]);
  });

  test('is refused when it is nested without end', async () => {
    await expect(read('<testsuite>'.repeat(501))).rejects.toThrow('limit of 500 levels');
  });
});

describe('damage', () => {
  const cases = testCase() + testCase('<system-out><![CDATA[é]]></system-out>');
  const whole = Buffer.from(`<?xml version="1.0"?><testsuites>${suite(cases)}</testsuites>`);

  test('a file that is cut anywhere fails, and keeps what is whole', async () => {
    for (let size = '<?xml'.length; size < whole.length; size++) {
      expect(outcomes(await read(whole.subarray(0, size))).at(-1), `at ${size}`).toBe(DAMAGE);
    }
    const [first, second] = await read(whole.subarray(0, whole.indexOf('CDATA')));
    expect([first.status, second.detail]).toEqual(['success', 'interrupted']);
  });

  test.for([
    ['tags that cross', suite('<testcase name="a"><system-out></testcase><testcase/>')],
    ['a broken tag', suite('<testcase name="a">failure/></failure></testcase>')],
    ['text after the root', `${whole}Segmentation fault\n`],
    ['a second file that is cut', `${whole}<?xml version="1.0"?>`],
  ])('%s', async ([, xml]) => {
    const last = (await read(xml)).at(-1);
    expect([last.entry, last.files.traceback]).toEqual([
      'damage',
      expect.stringContaining('line 1'),
    ]);
  });

  test('a report without tests is not damaged', async () => {
    expect(await read('<testsuites tests="0"/>')).toEqual([]);
  });
});

test('our own JUnit reads back with the same ids, outcomes and tags', async () => {
  const failed = { files: { traceback: 'Error: no\n' } };
  const kinds = [
    ['success'],
    ['success', { tags: ['flaky'], files: { 'traceback-attempt-1': 'Error: not yet\n' } }],
    ['success', { tags: ['smoke', 'todo'] }],
    ['fail', failed],
    ['fail', { ...failed, tags: ['timeout'] }],
    ['skip', { tags: ['todo'] }],
    ['xfail', { ...failed, tags: ['known'] }],
    ['uxsuccess'],
  ];
  const place = fc.record({
    file: fc.constantFrom('a.test.js', 'src/b_c.spec.ts', undefined),
    project: fc.constantFrom(undefined, 'web'),
  });
  const gist = (results) =>
    results
      .map(({ id, status, detail, flaky, entry, tags }) =>
        JSON.stringify([id, status, detail, flaky, entry, tags.filter((x) => x !== 'worker-0')]),
      )
      .sort();
  const runs = fc.array(fc.tuple(fc.constantFrom(...kinds), place), { maxLength: 12 });
  const property = fc.asyncProperty(runs, async (run) => {
    const results = [
      ...run.map(([[status, fields], place], at) =>
        result('', status, { ...fields, place: { ...place, titles: ['<s> 1.0', `t "${at}"`] } }),
      ),
      result('__error__', 'fail', { ...failed, tags: ['outside-test'] }),
    ];
    const xml = written((destination) => new JunitReport(destination), finished(...results));
    expect(gist(await read(xml))).toEqual(gist(results));
  });
  await fc.assert(property, { seed: 21, numRuns: 40 });
});

test('--timings takes the whole time of a suite that is a file, or else that of its cases', async () => {
  const project = new Project({
    'a.xml': `<testsuites>
      <testsuite name="a.test.js" time="3"><testcase classname="a.test.js" name="t" time="1"/></testsuite>
      ${suite('<testcase classname="c" name="t" file="b.js" time="0,5"/>'.repeat(2), 'time="9"')}
    </testsuites>`,
  });
  const { files } = await readTimings([project.path('a.xml')]);
  expect(Object.fromEntries(files)).toEqual({
    '\0a.test.js': 3000,
    '\0b.js': 1000,
  });
});

test('no damage to a failing file makes it pass, or makes the reader throw', async () => {
  const xml = `<?xml version="1.0"?>\n${suite(testCase() + testCase('<failure>no</failure>'), 'failures="1"')}`;
  const junk = fc.constantFrom('', '<', '>', '"', '&', '/', '\0', '<!--', '<![CDATA[', '<?', ' ');
  const edits = fc.tuple(fc.nat(xml.length), fc.nat(40), junk);
  const property = fc.asyncProperty(edits, async ([at, length, text]) => {
    const statuses = await read(xml.slice(0, at) + text + xml.slice(at + length)).then(
      (results) => results.map(({ status }) => status),
      (error) => (error instanceof Unreadable ? ['fail'] : Promise.reject(error)),
    );
    expect(statuses).toContain('fail');
  });
  await fc.assert(property, { seed: 21, numRuns: 500 });
});
