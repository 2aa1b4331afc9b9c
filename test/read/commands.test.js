import fs from 'node:fs';
import { stripVTControlCharacters } from 'node:util';
import { gzipSync } from 'node:zlib';
import { JSDOM } from 'jsdom';
import { describe, expect, test } from 'vitest';
import { encode } from '../../shared/subunit/encoder.ts';
import { Project } from '../support/project.js';
import { readSubunit } from '../support/read-subunit.js';
import { join, listing, outcomes, packets, PNG, read, RUN } from './streams.js';

const GREEN = packets('ok', 'success', { tags: ['worker-0'] });
const CUT = join(GREEN, GREEN.subarray(0, 9));
const HOSTILE = '\x1b]0;title\x07\x1b[2J\r\x9b\x08<b a="1">&]]>\uffff';
const HOSTILE_RUN = packets(`x${HOSTILE}\n`, 'fail', {
  route: HOSTILE,
  files: { traceback: `${HOSTILE}\0`, [HOSTILE]: HOSTILE, stderr: HOSTILE },
});
const FILES = { run: RUN, green: GREEN, cut: CUT, hostile: HOSTILE_RUN, list: listing('p', 'q') };

const words = (line) => line.split(' ');
const lines = ({ stdout }) => stdout.split('\n').slice(0, -1);

describe.concurrent('show', () => {
  const project = new Project(FILES);

  test('gives failures, flaky tests, the slowest and the totals', async () => {
    const { stdout, code } = await project.testwire(['show', '-'], { input: RUN });
    expect(code).toBe(1);
    expect(stdout).toBe(`
✗ a.test.js.divides é  1.50 s
    TypeError: by zero
        at a.js:1:1
    stdout:
      one
      ]
      two
    shot: image/png, 13 bytes

Flaky
  ✓ a.test.js.retries  2 attempts, 250 ms
      Error: not yet

Skipped
  ↓ b.test.js.waits  not today

Slowest
  1.50 s  a.test.js.divides é
  250 ms  a.test.js.retries
    5 ms  a.test.js.adds
    1 ms  b.test.js.is known

 FAIL  1 failed, 2 passed, 1 expected failure, 1 skipped (5 tests, 1 flaky, 1.50 s)

`);
  });

  test('prints what a filter admits, but keeps the verdict of the run', async () => {
    const { stdout, code } = await project.testwire(words('show run --status skip'));
    expect(stdout).toContain('↓ b.test.js.waits  not today');
    expect(stdout).toMatch(/FAIL {2}1 skipped.*\n +The filters hide 4 tests, of which 1 failed/);
    expect(code).toBe(1);
  });

  test('does not call a listing a pass', async () => {
    expect((await project.testwire(['show', 'list'])).stdout.trim()).toBe(
      '2 tests listed, none run',
    );
  });

  test("lets none of a stream's control characters through", async () => {
    const env = { FORCE_COLOR: '1', NO_COLOR: '1' };
    const { stdout } = await project.testwire(['show', 'hostile'], { env });
    expect(stdout).toContain('<b a="1">');
    expect(stdout.replaceAll('\n', '')).not.toMatch(/\p{Cc}/u);
  });

  test('on a terminal has colour, and names the running test below its output', async ({
    skip,
  }) => {
    if (process.platform !== 'linux' || !fs.existsSync('/usr/bin/script')) skip('needs script');
    const suite = new Project({
      'test/a.js': `it('waits', async () => {
        console.log('said');
        while (!require('fs').existsSync('seen')) await new Promise((go) => setTimeout(go, 20));
      }).timeout(0);`,
    });
    const command = ['script', '-qec', 'stty cols 80; testwire mocha', '/dev/null'];
    const { child, result } = suite.start(command, { env: { TERM: 'xterm' } });
    let output = '';
    child.stdout.on('data', (chunk) => {
      output += chunk;
      if (/said[^]*a\.js\.waits/.test(output)) suite.write({ seen: '' });
    });
    const { stdout, code } = await result;
    expect(stdout).toContain('\x1b[32m1 passed');
    // What stays of each row is what follows its last erasure.
    const rows = stdout.split('\r\n').map((row) => row.split('\r\x1b[K').at(-1));
    expect(rows.map(stripVTControlCharacters).join('\n')).toMatch(/^said\n\nSlowest\n.*\n\n PASS /);
    expect(code).toBe(0);
  });
});

describe.concurrent('ls', () => {
  const both = join(listing('a.test.js.adds', 'never run'), RUN);
  const routes = join(...['0', '1'].map((route) => packets('two\nlines', 'uxsuccess', { route })));
  const project = new Project({ ...FILES, both, routes });

  test.for([
    ['list routes list green', ['p', 'q', 'two\\nlines', 'ok']],
    ['run routes --status fail,skip', ['a.test.js.divides é', 'b.test.js.waits', 'two\\nlines']],
    ['both --not-status success --not-id known --not-text zero', ['b.test.js.waits']],
    ['run --tag fast --tag worker-1 --not-tag flaky --id ^a', ['a.test.js.adds']],
    ['run --times --text ^TypeError', ['a.test.js.divides é 1.500']],
    ['list --times --id q', ['q']],
  ])('%s', async ([args, expected]) => {
    const result = await project.testwire(['ls', ...words(args)]);
    expect([lines(result), result.code]).toEqual([expected, 0]);
  });

  test('reports damage whatever the tag asked for', async () => {
    const result = await project.testwire(words('ls cut --tag other'));
    expect(lines(result)).toEqual(['cut.__error__']);
    expect(result.stderr).toContain(`cut is damaged at byte ${GREEN.length}`);
  });
});

describe.concurrent('input', () => {
  const many = Array.from({ length: 20_000 }, (_, n) => packets(`test ${n}`, 'success'));
  const big = Buffer.concat(many);

  test('may be gzipped, or text in UTF-16', async () => {
    const utf16 = (id, mark = '') =>
      Buffer.from(`${mark}test: ${id}\r\nskip: ${id}\r\n`, 'utf16le');
    const files = {
      members: join(gzipSync(GREEN), gzipSync(listing('second'))),
      marked: utf16('é', '\ufeff'),
      bare: utf16('bare'),
      swapped: gzipSync(utf16('日本', '\ufeff').swap16()),
      json: Buffer.from('\ufeff{"success":true}', 'utf16le'),
    };
    const result = await new Project(files).testwire(['ls', ...Object.keys(files)]);
    expect([lines(result), result.stderr]).toEqual([
      ['ok', 'second', 'é', 'bare', '日本', 'json'],
      '',
    ]);
  });

  test('in broken gzip gives what is readable, and a failure', async () => {
    const zipped = gzipSync(GREEN);
    const files = {
      cut: zipped.subarray(0, -8),
      checksum: join(zipped.subarray(0, -8), 'wrongsum'),
      header: zipped.subarray(0, 5),
      padded: join(zipped, Buffer.alloc(5000), zipped),
    };
    const args = ['convert', ...Object.keys(files), '--to', 'subunit'];
    const tests = await read((await new Project(files).testwire(args)).bytes);
    expect(outcomes(tests).join()).toBe(
      'ok success,cut.__error__ fail,ok success,checksum.__error__ fail,' +
        'header.__error__ fail,ok success,padded.__error__ fail',
    );
    expect(tests[1].files.traceback).toContain(`at byte ${zipped.length - 8} of the gzip file`);
  });

  test.for([
    ['show green missing', 'cannot read missing: no such file or directory'],
    ['ls .', 'cannot read .: it is a directory'],
    ['diff - -', 'cannot read stdin: it is named twice'],
    ['show green package.json', 'cannot read package.json: it is not subunit'],
    ['ls /dev/zero', 'over the limit of 256 MiB'],
    ['ls run --status failed', '"failed" is not a status'],
    ['convert list --to junit', 'junit cannot hold a listing'],
  ])('is refused in "%s"', async ([args, message]) => {
    const { code, stdout, stderr } = await new Project(FILES).testwire(words(args));
    expect([code, stdout]).toEqual([2, '']);
    expect(stderr).toContain(message);
  });

  test.for(['ls big', 'convert big --to subunit1'])('"%s | head" ends quietly', async (args) => {
    const script = `{ testwire ${args}; echo "status $?" >&2; } | head -n 1`;
    const { stderr } = await new Project({ big }).run(['sh', '-c', script]);
    expect(stderr).toBe('status 0\n');
  });
});

describe.concurrent('convert', () => {
  test('repairs a stream, merges shards into their own lanes, and changes tags', async () => {
    const untimed = encode({ testId: 'untimed', status: 'success' });
    const hung = packets('hung', undefined, { files: { stdout: 'so far' } });
    const project = new Project({
      one: join(listing('untimed'), 'noise\n', untimed, RUN, hung),
      GREEN,
    });
    const args = 'convert one GREEN --to subunit --add-tag night --remove-tag fast --not-id known';
    const { byId, listed } = await readSubunit((await project.testwire(words(args))).bytes);

    expect(listed).toEqual([]);
    expect(
      Object.values(byId).map(({ outcome, tags }) => `${outcome}: ${tags.toSorted().join()}`),
    ).toEqual([
      'success: night',
      'success: night,worker-0',
      'fail: night,worker-0',
      'success flaky: flaky,night,worker-1',
      'skip: night,worker-1',
      'fail interrupted: interrupted,night',
      'success: night,worker-2',
    ]);
    expect(byId['a.test.js.divides é'].files.shot).toEqual(PNG);
    expect(byId.hung.text.stdout).toBe('so far');
  });

  test('lets no filter remove damage, and says when one removed every failure', async () => {
    const project = new Project(FILES);
    const cut = await project.testwire(words('convert cut --to bryton --status success'));
    expect([cut.code, JSON.parse(cut.stdout).success]).toEqual([0, false]);
    const run = await project.testwire(words('convert run --to html --not-status fail --out a/b'));
    expect(run.stderr).toContain('the filters left out 1 failure');
    expect(project.read('a/b')).toMatch(/<title>[^<]*run/);
  });

  test('harms neither an input nor an earlier output, and leaves no green half', async () => {
    const project = new Project({ green: GREEN, empty: '', old: 'old' });
    fs.symlinkSync('green', project.path('link'));
    const before = fs.readdirSync(project.dir);
    const same = await project.testwire(words('convert green --to junit --out link'));
    expect([same.code, same.stderr]).toEqual([2, expect.stringContaining('one of the inputs')]);
    const refused = await project.testwire(words('convert green empty --to subunit --out old'));
    expect([refused.code, refused.stderr]).toEqual([
      2,
      'testwire: cannot read empty: it is empty\n',
    ]);
    expect([project.bytes('green'), project.read('old')]).toEqual([GREEN, 'old']);
    expect(fs.readdirSync(project.dir)).toEqual(before);

    const piped = await project.testwire(words('convert green empty --to subunit'));
    expect((await readSubunit(piped.bytes)).failureText).toContain('cannot read empty');
  });

  test('writes JUnit XML that is well-formed whatever the text holds', async () => {
    const project = new Project(FILES);
    const files = { traceback: 'no', shot: project.path('shots/1.png') };
    project.write({ more: packets('pkg.Case.test_x(1.5)', 'fail', { files }) });
    const args = 'convert run hostile green cut more --to junit';
    const { stdout } = await project.testwire(words(args));
    const { document } = new JSDOM(stdout, { contentType: 'text/xml' }).window;
    const all = (selector, ...names) =>
      [...document.querySelectorAll(selector)].map((node) =>
        names.map((name) => node.getAttribute(name) ?? node[name]).join('|'),
      );

    expect(all('testsuites', 'tests', 'failures', 'errors', 'skipped')).toEqual(['10|3|1|1']);
    expect(all('testcase', 'classname', 'name', 'time')).toEqual([
      'a.test.js|adds|0.005',
      'a.test.js|divides é|1.5',
      'a.test.js|retries|0.25',
      'b.test.js|waits|0.001',
      'b.test.js|is known|0.001',
      expect.stringContaining('<b a="1">&]]>\\uffff\n|'),
      'tests|ok|0.001',
      'tests|ok #2|0.001',
      'cut|__error__|0',
      'pkg.Case|test_x(1.5)|0.001',
    ]);
    expect(all('failure', 'type', 'message', 'textContent')[0]).toBe(
      'TypeError|TypeError: by zero|TypeError: by zero\n    at a.js:1:1',
    );
    expect(all('skipped, flakyFailure', 'message')).toEqual(['Error: not yet', 'not today']);
    expect(all('system-out', 'textContent').at(0)).toBe('one\n]\ntwo');
    expect(all('system-out', 'textContent').at(-1)).toContain('[[ATTACHMENT|shots/1.png]]');
  });
});

describe.concurrent('diff', () => {
  const run = (tests) =>
    join(
      ...tests.map(([id, status, ms]) => packets(id, status, { ms, files: { traceback: 'Why' } })),
    );
  const project = new Project({
    old: run([
      ['breaks', 'success'],
      ['heals', 'fail'],
      ['hides', 'fail'],
      ['stays', 'fail'],
      ['goes', 'success'],
      ['drags', 'success', 100],
      ['jitters', 'success', 1],
      ['file.__error__', 'fail'],
    ]),
    new: run([
      ['breaks', 'fail'],
      ['breaks', 'success'],
      ['heals', 'success'],
      ['hides', 'skip'],
      ['stays', 'fail'],
      ['comes', 'success'],
      ['drags', 'success', 900],
      ['jitters', 'success', 50],
    ]),
    cut: CUT,
  });

  test('names each kind of change, and exits with 1 on new failures', async () => {
    const { stdout, code } = await project.testwire(words('diff old new'));
    expect(stdout.split('\n\n')).toEqual([
      'Newly failing\n  breaks\n      Why',
      'Fixed\n  heals\n  file.__error__',
      'Newly skipped\n  hides',
      'Added\n  comes',
      'Removed\n  goes',
      'Much slower\n  drags  100 ms → 900 ms',
      '1 newly failing, 2 fixed, 1 newly skipped, 1 added, 1 removed, 1 much slower, ' +
        '1 still failing\n',
    ]);
    expect(code).toBe(1);
  });

  test('writes Markdown with the errors of what newly fails', async () => {
    const { stdout, code } = await project.testwire(words('diff old new --to markdown'));
    expect(stdout).toMatch(
      /^## ❌ New failures\n[^]*### Newly failing\n\n#### `breaks`\n\n```text\nWhy\n/,
    );
    expect(stdout).toContain('### Much slower\n\n- `drags`: 100 ms → 900 ms\n');
    expect([code, stdout.includes('stays')]).toEqual([1, false]);
  });

  test('history takes each file for a run', async () => {
    const { stdout, code } = await project.testwire(words('history old new --to markdown'));
    expect([code, stdout]).toEqual([0, expect.stringContaining('--- |\n| 2 | 0 | 2 | `stays` |')]);
  });

  test('passes old failures, but never damage', async () => {
    const same = await project.testwire(words('diff new new'));
    expect([same.stdout, same.code]).toEqual(['No changes, 2 still failing\n', 0]);
    expect((await project.testwire(words('diff cut cut'))).code).toBe(1);
  });
});

describe.concurrent('--format subunit1', () => {
  test('fails at every moment until the run has ended', async () => {
    const project = new Project({
      'test/a.js': `const fs = require('fs');
        it('passes', () => {});
        it('looks', async () => {
          while (!fs.readFileSync('v1', 'utf8').includes('passes')) await new Promise(setImmediate);
          fs.copyFileSync('v1', 'midway');
        }).timeout(0);`,
    });
    await project.testwire(words('mocha --format subunit1 --out v1'));
    const [midway, final] = [await read(project.bytes('midway')), await read(project.bytes('v1'))];
    expect(outcomes(midway)).toEqual(['test/a.js.passes success', 'mocha.__error__ fail']);
    expect(outcomes(final)).toEqual(['test/a.js.passes success', 'test/a.js.looks success']);
  });
});
