import path from 'node:path';
import { JSDOM } from 'jsdom';
import { parsers } from 'prettier/plugins/markdown';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { GithubAnnotations } from '../../packages/views/github.ts';
import { JunitReport } from '../../packages/views/junit/report.ts';
import { imageMarker } from '../../packages/views/junit/test-case.ts';
import { lineRoles } from '../../packages/views/line-roles.ts';
import { MarkdownSummary } from '../../packages/views/markdown/summary.ts';
import { ShowView } from '../../packages/views/terminal/show.ts';
import { warn } from '../../shared/process/files.ts';
import { spyOnWarn } from '../support/spy-on-warn.js';
import { finished, result, written } from './streams.js';

spyOnWarn();
afterEach(() => vi.unstubAllEnvs());

const text = (Sink, results) => written((to) => new Sink(to), finished(...results)).toString();
const many = (count, make) => Array.from({ length: count }, (_, n) => make(`t${n}`));
const FAILURE = result('', 'fail', {
  place: {
    prefix: 'pkg',
    folder: 'pkg',
    project: 'web',
    file: 'src/a.b.test.js',
    titles: ['cart', 'adds 1.5'],
    line: 4,
  },
  tags: ['worker-0', 'smoke'],
  errors: [{ file: 'src/cart.js', line: 9 }],
  timings: [{ project: 'web', file: 'src/a.b.test.js', duration: 1200 }],
  files: {
    'traceback-attempt-1': 'Error: 100% wrong\n    at once',
    'traceback-attempt-2': 'Error: other',
    traceback: 'Error: 100% wrong\nreally',
    'error-context': 'Error: 100% wrong',
    log: 'line\n'.repeat(13),
    note: 'short',
  },
});

describe('show', () => {
  function show(results, filter, detail) {
    const lines = [];
    const screen = { paint: (x) => x, print: (x) => lines.push(...x), status() {}, close() {} };
    const view = new ShowView(screen, filter, detail);
    view.write(finished(...results));
    view.end();
    return lines.join('\n');
  }

  test('gives the place and the id, each error once, and the names of long attachments', () => {
    expect(show([FAILURE]).split('\n\n')[0]).toBe(`
✗ [web] › pkg/src/a.b.test.js:4 › cart › adds 1.5  3 attempts, 5 ms
    id: pkg.web.src/a.b.test.js.cart.adds 1.5
    Error: 100% wrong
    really
    attempt 2: Error: other
    note: short
    also attached, for "testwire show --attachments": error-context, log`);
    expect(show([FAILURE], undefined, { whole: true }).match(/^ {6}line$/gm)).toHaveLength(13);
  });

  test('prints the output of a passing test only if it is asked for', () => {
    const chatty = [result('t', 'success', { files: { stdout: 'said' } })];
    expect(show(chatty, () => true)).not.toContain('said');
    expect(show(chatty, () => true, { everyTest: true })).toContain('stdout: said');
  });

  test('does not call a run that only skips a pass', () => {
    expect(show([result('t', 'skip')])).toContain(' SKIP  No tests ran: 1 skipped');
    expect(show([result('t', 'skip'), result('u')], (x) => x.status === 'skip')).toContain(
      ' PASS ',
    );
  });
});

test.for([
  ['- Expected\n+ Received\n- 1\n+ 2\n    at x\n- y', 'expected,received,expected,received,frame,'],
  ['+ actual - expected\n+ 2\n- 1', 'received,received,expected'],
  ['+ expected - actual\n-2\n+1', 'expected,received,expected'],
  ['Expected: 1\nCall log:\n  - waiting\n> 1 | a\n    | ^', 'expected,,,culprit,source'],
])('colours by meaning, and not by sign: %j', ([lines, roles]) => {
  expect(lineRoles(lines.split('\n')).join()).toBe(roles);
});

describe('JUnit XML', () => {
  const parse = (xml) => new JSDOM(xml, { contentType: 'text/xml' }).window.document;

  test('has files, lines, tags, whole times, and classes that Jenkins can split', () => {
    const browser = { file: undefined, titles: ['v1.2', 'inner', 'works'], route: 'Chrome' };
    const results = [
      FAILURE,
      result('', 'success', { place: browser, route: 'Chrome' }),
      result('t'),
      { ...result('t'), id: 'a.test.js.t~2' },
    ];
    const document = parse(text(JunitReport, results));
    const all = (selector, ...names) =>
      [...document.querySelectorAll(selector)].map((x) =>
        names.map((name) => x.getAttribute(name)).join('|'),
      );
    expect(all('testcase', 'classname', 'name', 'file', 'line')).toEqual([
      'web.pkg.src.a_b_test|cart › adds 1.5|pkg/src/a.b.test.js|4',
      'v1_2|inner › works (Chrome)||',
      'a_test|t|a.test.js|',
      'a_test|t~2|a.test.js|',
    ]);
    expect(all('testsuites, testsuite', 'name', 'time')).toEqual([
      '|1.215',
      '[web] › pkg/src/a.b.test.js|1.2',
      'v1.2 (Chrome)|0.005',
      'a.test.js|0.01',
    ]);
    expect(all('property', 'name', 'value')).toEqual(['tag|smoke']);
  });

  test("keeps the dots of another language's class", () => {
    const place = { file: undefined, titles: ['tests.test_a', 'test_ok'] };
    expect(text(JunitReport, [result('', 'success', { place, tags: [] })])).toContain(
      'classname="tests.test_a" name="test_ok"',
    );
  });

  test('gives the services what they look for, from the root of the repository', () => {
    vi.stubEnv('GITHUB_WORKSPACE', '');
    vi.stubEnv('CI_PROJECT_DIR', path.resolve('..'));
    const here = path.basename(process.cwd());
    const inBrowser = result('', 'fail', {
      place: { file: undefined, titles: ['cart', 'adds'] },
      errors: [{ file: 'src/cart.js', line: 9 }],
      files: { traceback: 'Error: no\n    at src/cart.js:9:3', shot: path.resolve('out/a.png') },
    });
    const skip = result('later', 'skip', { files: { reason: 'a < b' } });
    const document = parse(text(JunitReport, [inBrowser, skip]));
    const [first, second] = document.querySelectorAll('testcase');
    expect([
      first.getAttribute('file'),
      first.getAttribute('line'),
      second.getAttribute('file'),
    ]).toEqual([`${here}/src/cart.js`, '9', `${here}/a.test.js`]);
    expect(first.textContent).toContain(`    at <anonymous> (${here}/src/cart.js:9:3)`);
    expect(first.textContent).toContain(`[[ATTACHMENT|${here}/out/a.png]]`);
    expect(second.querySelector('skipped').textContent).toBe('a < b');
  });

  test("cuts passing tests' output to stay under 30 MB, and warns only if that is not enough", () => {
    const stdout = `first${`${'x'.repeat(99)}é<`.repeat(1500)}last`;
    const chatty = many(220, (title) => result(title, 'success', { files: { stdout } }));
    const xml = text(JunitReport, [...chatty, result('bad', 'fail', { files: { stdout } })]);
    expect(Buffer.byteLength(xml)).toBeGreaterThan(25e6);
    expect(Buffer.byteLength(xml)).toBeLessThan(30e6);
    const cases = xml.match(/<testcase[^]*?<\/testcase>/g);
    const [cut, whole] = [cases[0], cases.at(-1)].map(
      (x) => parse(x).querySelector('system-out').textContent,
    );
    expect(cut).toMatch(/^firstx.*\n\[\.\.\. \d+ bytes omitted \.\.\.\]\n.*last$/);
    expect(whole).toBe(stdout);
    expect(warn).not.toHaveBeenCalled();

    text(
      JunitReport,
      many(31, (title) => result(title, 'fail', { files: { traceback: 'x'.repeat(1e6) } })),
    );
    expect(warn).toHaveBeenCalledExactlyOnceWith(expect.stringContaining('takes 31 MB'));
  });

  test('links images with forward slashes on Windows', () => {
    expect(imageMarker(path.win32.resolve('out/a.png'), '.', path.win32)).toBe(
      '[[ATTACHMENT|out/a.png]]',
    );
    expect(imageMarker('Q:\\elsewhere\\a.png', '.', path.win32)).toBeUndefined();
  });
});

const HOSTILE = `\`\`\`\n</details><img src=x> [a](b) @you *c* \`\n::error::x\r${'`'.repeat(300)}\n# d`;
const HOSTILE_RUN = [
  result(HOSTILE, 'fail', { files: { traceback: HOSTILE } }),
  result(HOSTILE, 'success', { tags: ['flaky'], files: { 'traceback-attempt-1': HOSTILE } }),
  result(HOSTILE, 'skip', { files: { reason: HOSTILE.slice(4) } }),
];

describe('Markdown', () => {
  test('sets all that a test said as code', async () => {
    const markup = (node) =>
      /code/i.test(node.type) ? [] : (node.children?.flatMap(markup) ?? node.value);
    const summary = text(MarkdownSummary, HOSTILE_RUN);
    expect(summary).toContain('<img src=x>');
    expect(markup(await parsers.markdown.parse(summary, {})).join('|')).toBe(
      '❌ Failed|1 failed, 1 passed, 1 skipped| (3 tests, 1 flaky, 5 ms)|Failures|Id: |Flaky|: |' +
        '<details><summary>Skipped</summary>|: |</details>',
    );
  });

  test('stays within 1 MiB, and counts what it leaves out', () => {
    const files = (title) => ({ traceback: title + '語'.repeat(4000), reason: '語'.repeat(400) });
    const results = ['fail', 'skip'].flatMap((status) =>
      many(900, (title) => result(title, status, { files: files(title) })),
    );
    const summary = text(MarkdownSummary, results);
    expect(Buffer.byteLength(summary)).toBeLessThan(2 ** 20);
    const leftOut = [...summary.matchAll(/^- and (\d+) more$/gm)].map(([, number]) =>
      Number(number),
    );
    expect(summary.match(/^(####|-) `/gm).length + leftOut[0] + leftOut[1]).toBe(1800);
  });
});

describe("GitHub's annotations", () => {
  test('point at the failing line, from the root of the repository', () => {
    vi.stubEnv('GITHUB_WORKSPACE', path.resolve('..'));
    expect(text(GithubAnnotations, [FAILURE, result('t')]).split('\n')).toEqual([
      `::error file=${path.basename(process.cwd())}/pkg/src/cart.js,line=9,` +
        'title=[web] › pkg/src/a.b.test.js%3A4 › cart › adds 1.5::' +
        '[web] › pkg/src/a.b.test.js:4 › cart › adds 1.5%0A%0AError: 100%25 wrong%0Areally',
      'Failed: 1 failed, 1 passed (2 tests, 5 ms)',
      '',
    ]);
  });

  test('let no test give a command', () => {
    const lines = text(GithubAnnotations, HOSTILE_RUN)
      .trimEnd()
      .split(/[\r\n]/);
    expect(lines.map((line) => /^(::\w+ file=a.test.js,title=[^:,]+::|Failed)/.test(line))).toEqual(
      [true, true, true],
    );
  });
});
